-- wrk script. Arguments: method, path, number of companies, and a file with one body on each line.
-- {id} becomes a random company's id, and {n} a random number.
local method, path, companies, bodies, headers
local threads = {}
wrong = 0

function setup(thread)
  table.insert(threads, thread)
end

function init(args)
  method, path, companies, bodies = args[1], args[2], tonumber(args[3]), {}
  for line in io.lines(args[4]) do table.insert(bodies, line) end
  math.randomseed(tonumber(os.getenv("SEED")))
  headers = { ["X-Internal-API-Key"] = os.getenv("KEY"), ["Content-Type"] = "application/json" }
  -- GraphQL reports failure with status 200. Elsewhere wrk is spared reading the bodies.
  if path ~= "/graphql" then response = nil end
end

function request()
  local n = math.random(companies)
  local id = string.format("%08x-0000-4000-8000-%012x", (n * 2654435761) % 4294967296, n)
  local body = #bodies > 0 and (bodies[math.random(#bodies)]:gsub("{id}", id):gsub("{n}", string.format("%d", math.random(1e12)))) or nil
  return wrk.format(method, (path:gsub("{id}", id)), headers, body)
end

function response(status, _, body)
  if status == 200 and body:find('"errors"', 1, true) then wrong = wrong + 1 end
end

function done(summary, latency)
  local e = summary.errors
  local errors = e.connect + e.read + e.write + e.status + e.timeout + threads[1]:get("wrong")
  io.write(string.format('\n{"perSecond":%f,"medianMs":%f,"p99Ms":%f,"errors":%d}',
    summary.requests / summary.duration * 1e6, latency:percentile(50) / 1000, latency:percentile(99) / 1000, errors))
end
