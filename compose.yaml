services:
  core:
    build: .
    ports:
      - 127.0.0.1:${PORT:-4000}:4000
    env_file:
      - path: .env
        required: false
    # These win over .env, whose addresses are those of the host.
    environment:
      HOST: 0.0.0.0
      PORT: 4000
      DATABASE_DIRECT_URL: ""
      DATABASE_URL: postgres://core:${POSTGRES_PASSWORD:?set it to a URL-safe secret}@postgres/platform_core_db
      CORE_INTERNAL_API_KEY: ${CORE_INTERNAL_API_KEY:?set it to 16 or more random characters}
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 35s

  postgres:
    image: postgres:17
    environment:
      POSTGRES_USER: core
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it to a URL-safe secret}
      POSTGRES_DB: platform_core_db
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=core, --dbname=platform_core_db]
      interval: 2s
      retries: 30
    restart: unless-stopped
    volumes:
      - postgres:/var/lib/postgresql/data

volumes:
  postgres:
