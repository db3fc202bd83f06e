services:
  core:
    build: .
    ports:
      - 127.0.0.1:4000:4000
    environment:
      DATABASE_URL: postgres://core:${POSTGRES_PASSWORD:?set it to a URL-safe secret}@postgres/platform_core_db
      CORE_INTERNAL_API_KEY: ${CORE_INTERNAL_API_KEY:?set it to 16 or more random characters}
    depends_on:
      postgres:
        condition: service_healthy
    restart: unless-stopped
    stop_grace_period: 30s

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
