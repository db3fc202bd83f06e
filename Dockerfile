FROM node:24-bookworm-slim AS build
WORKDIR /app
COPY . .
RUN npm ci && npm prune --omit=dev --ignore-scripts && rm -f node_modules/platform-core-client

FROM node:24-bookworm-slim
WORKDIR /app
COPY --from=build /app/package.json /app/schema.graphql ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
ENV NODE_ENV=production HOST=0.0.0.0 CORE_WORKER_PORT=4001
USER node
EXPOSE 4000
# `serve` answers on the first port and `worker` on the second. The start period allows for a long migration.
HEALTHCHECK --start-period=10m CMD ["node", "-e", "Promise.any([process.env.PORT || 4000, process.env.CORE_WORKER_PORT].map((port) => fetch(`http://127.0.0.1:${port}/ready`).then(({ ok }) => ok || Promise.reject()))).then(() => process.exit(0), () => process.exit(1))"]
ENTRYPOINT ["node", "--max-semi-space-size=32", "dist/src/cli.js"]
CMD ["serve"]
