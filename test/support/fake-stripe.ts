import { createHmac } from 'node:crypto';
import { startHttpServer } from './http-server.ts';

export const STRIPE_KEY = 'rk_test_0123456789secret';
export const WEBHOOK_SECRETS = ['whsec_first0123456789', 'whsec_second0123456789'];
export const PERSON = { name: 'Private Name', email: 'private@example.com' };

export const seconds = (instant) => Date.parse(instant) / 1000;

export function sign(body, secret = WEBHOOK_SECRETS[0], at = Math.floor(Date.now() / 1000)) {
  return `t=${at},v1=${createHmac('sha256', secret).update(`${at}.${body}`).digest('hex')}`;
}

let serial = 0;
const newId = (prefix) => `${prefix}_${String(++serial).padStart(6, '0')}`;

/** An item of the price `price_<name>`, whose product is `prod_<name>` up to the first dash. */
export function item(name, [start, end], { price, ...fields } = {}) {
  return {
    id: newId('si'),
    quantity: 1,
    current_period_start: seconds(start),
    current_period_end: seconds(end),
    price: {
      id: `price_${name}`,
      product: `prod_${name.split('-')[0]}`,
      currency: 'usd',
      unit_amount: 19_900,
      recurring: { interval: 'month', interval_count: 1 },
      ...price,
    },
    ...fields,
  };
}

export function event(type, object) {
  return { id: newId('evt'), object: 'event', type, data: { object: structuredClone({ ...object, ...PERSON }) } };
}

/**
 * As much of Stripe as Core reads, on loopback. Tests change its objects in place. `intercept` sees each
 * answer after it is made and before it is sent, and may wait or return a status to send instead.
 */
export async function startStripe() {
  const customers = new Map();
  const stripe = {
    subscriptions: [],
    sessions: [],
    requests: [],
    pageSize: 100,
    intercept: undefined,
    customer(id = newId('cus')) {
      customers.set(id, { id, object: 'customer', ...PERSON });
      return id;
    },
    deleteCustomer: (id) => customers.set(id, { id, object: 'customer', deleted: true }).get(id),
    subscribe(customer, items, fields) {
      const id = newId('sub');
      stripe.subscriptions.unshift({ id, customer, created: serial, status: 'active', metadata: {}, items, ...fields });
      return stripe.subscriptions[0];
    },
    checkout(fields) {
      stripe.sessions.unshift({ id: newId('cs'), status: 'complete', customer_details: PERSON, ...fields });
      return stripe.sessions[0];
    },
  };

  function page(entries, query = new URLSearchParams()) {
    const start = entries.findIndex(({ id }) => id === query.get('starting_after')) + 1;
    const end = start + Math.min(Number(query.get('limit') ?? 10), stripe.pageSize);
    return { object: 'list', data: entries.slice(start, end), has_more: end < entries.length };
  }

  function answer({ pathname, searchParams: query }) {
    const isOfCustomer = ({ customer }) => customer === (query.get('customer') ?? customer);
    if (pathname.startsWith('/v1/customers/')) return customers.get(decodeURIComponent(pathname.slice(14)));
    if (pathname === '/v1/checkout/sessions') return page(stripe.sessions.filter(isOfCustomer), query);
    if (pathname === '/v1/subscription_items')
      return page(stripe.subscriptions.find(({ id }) => id === query.get('subscription')).items, query);
    const isListed = ({ status }) => status !== 'canceled' || query.get('status') === 'all';
    const list = page(stripe.subscriptions.filter(isOfCustomer).filter(isListed), query);
    return { ...list, data: list.data.map((subscription) => ({ ...subscription, items: page(subscription.items) })) };
  }

  const server = await startHttpServer(async (request, response) => {
    const url = new URL(request.url, 'http://stripe');
    stripe.requests.push({ method: request.method, url, at: performance.now() });
    const body = JSON.stringify(answer(url));
    const isKnown = request.headers.authorization === `Bearer ${STRIPE_KEY}`;
    const status = (await stripe.intercept?.(url)) ?? (!isKnown ? 401 : body ? 200 : 404);
    // Stripe's messages quote what it was sent.
    const message = `${request.headers.authorization} failed for ${PERSON.email}`;
    const error = { type: 'invalid_request_error', code: status === 404 ? 'resource_missing' : undefined, message };
    response.writeHead(status, { 'content-type': 'application/json' });
    response.end(status === 200 ? body : JSON.stringify({ error }));
  });

  return Object.assign(stripe, {
    settings: {
      STRIPE_SECRET_KEY: STRIPE_KEY,
      STRIPE_WEBHOOK_SECRET: WEBHOOK_SECRETS.join(),
      STRIPE_API_URL: server.url,
    },
    stop: server.stop,
  });
}
