# Each role in a container of its own, with the stores that they share. See docs/deployment.md.
name: imagebundle

x-settings: &settings
  IMAGEBUNDLE_DATA_DIR: /data
  IMAGEBUNDLE_HOST: 0.0.0.0
  IMAGEBUNDLE_HTTP_PORT: '8000'
  IMAGEBUNDLE_SECRET_KEY: ${IMAGEBUNDLE_SECRET_KEY:?copy .env.example to .env and fill it in}
  IMAGEBUNDLE_EVENTSTORE_URL: kurrentdb://eventstore:2113?tls=false
  IMAGEBUNDLE_MONGODB_URL: mongodb://mongodb:27017/imagebundle
  IMAGEBUNDLE_TEMPORAL_ADDRESS: temporal:7233
  IMAGEBUNDLE_TEMPORAL_NAMESPACE: ${IMAGEBUNDLE_TEMPORAL_NAMESPACE:-default}
  IMAGEBUNDLE_TEMPORAL_RETENTION_DAYS: ${IMAGEBUNDLE_TEMPORAL_RETENTION_DAYS:-30}
  IMAGEBUNDLE_TEMPORAL_UI_URL: ${IMAGEBUNDLE_TEMPORAL_UI_URL:-http://127.0.0.1:8233}
  # It would come in with the rest of .env, and is Temporal's alone.
  POSTGRES_PASSWORD: ''

x-service: &service
  restart: unless-stopped
  logging:
    driver: local

x-role: &role
  <<: *service
  build: .
  env_file: .env
  volumes:
    - data:/data
    # Every role reads the certificate that .env names.
    - ${TLS_FOLDER:-./tls}:/etc/imagebundle:ro
  cap_drop: [ALL]
  security_opt: ['no-new-privileges:true']
  # A process gives itself 20 seconds to stop.
  stop_grace_period: 30s
  depends_on:
    eventstore: { condition: service_healthy }
    mongodb: { condition: service_healthy }
    temporal: { condition: service_healthy }

x-patience: &patience
  interval: 10s
  timeout: 10s
  retries: 6
  start_period: 90s

services:
  api:
    <<: *role
    environment:
      <<: *settings
      IMAGEBUNDLE_ROLES: api
      IMAGEBUNDLE_FTP_PUBLIC_PORT: '21'
    ports:
      - '${API_BIND_ADDRESS:-127.0.0.1}:8000:8000'
    # The other roles keep the image's check of /livez. This one speaks for the whole installation.
    healthcheck:
      <<: *patience
      test:
        - CMD
        - node
        - -e
        - "process.env.NODE_TLS_REJECT_UNAUTHORIZED = 0; Promise.any(['http', 'https'].map((scheme) => fetch(scheme + '://127.0.0.1:8000/healthz'))).then(({ ok }) => process.exit(ok ? 0 : 1))"

  ftp:
    <<: *role
    environment:
      <<: *settings
      IMAGEBUNDLE_ROLES: ftp
      IMAGEBUNDLE_FTP_PORT: '2121'
      IMAGEBUNDLE_FTP_PASV_PORTS: 30000-30099
      # Without it, PASV would announce the container's own address.
      IMAGEBUNDLE_FTP_PUBLIC_HOST: ${IMAGEBUNDLE_FTP_PUBLIC_HOST:?set it in .env to the address that cameras use}
      # Where Docker's own proxy carries the connections, all cameras have its address.
      IMAGEBUNDLE_MAX_FTP_SESSIONS_PER_ADDRESS: ${IMAGEBUNDLE_MAX_FTP_SESSIONS_PER_ADDRESS:-500}
    # IPv4 alone: Docker forwards that with the camera's address, and IPv6 through its proxy.
    ports:
      - '${FTP_BIND_ADDRESS:-0.0.0.0}:21:2121'
      - '${FTP_BIND_ADDRESS:-0.0.0.0}:30000-30099:30000-30099'

  worker:
    <<: *role
    environment:
      <<: *settings
      IMAGEBUNDLE_ROLES: worker

  projector:
    <<: *role
    environment:
      <<: *settings
      IMAGEBUNDLE_ROLES: projector

  # This and MongoDB have no login, so neither publishes a port.
  eventstore:
    <<: *service
    image: docker.kurrent.io/kurrent-lts/kurrentdb:26.0.3
    environment:
      KURRENTDB_CLUSTER_SIZE: '1'
      KURRENTDB_INSECURE: 'true'
      KURRENTDB_NODE_PORT: '2113'
      KURRENTDB_RUN_PROJECTIONS: None
      KURRENTDB_TELEMETRY_OPTOUT: 'true'
    volumes:
      - eventstore:/var/lib/kurrentdb
    healthcheck:
      <<: *patience
      test: [CMD, curl, --fail, --silent, 'http://127.0.0.1:2113/health/live']

  mongodb:
    <<: *service
    image: mongo:7.0
    volumes:
      - mongodb:/data/db
    healthcheck:
      <<: *patience
      test: [CMD, mongosh, --quiet, --eval, "db.adminCommand('ping')"]

  postgres:
    <<: *service
    image: postgres:16
    environment:
      POSTGRES_USER: temporal
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?copy .env.example to .env and fill it in}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      <<: *patience
      # Over TCP: while it sets itself up, the image runs a server that has only a socket.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, temporal]

  temporal:
    <<: *service
    image: temporalio/auto-setup:1.29.7
    environment:
      DB: postgres12
      DB_PORT: '5432'
      POSTGRES_SEEDS: postgres
      POSTGRES_USER: temporal
      POSTGRES_PWD: ${POSTGRES_PASSWORD:?copy .env.example to .env and fill it in}
      DEFAULT_NAMESPACE: ${IMAGEBUNDLE_TEMPORAL_NAMESPACE:-default}
      DYNAMIC_CONFIG_FILE_PATH: /etc/temporal/config/dynamicconfig/imagebundle.yaml
      SKIP_ADD_CUSTOM_SEARCH_ATTRIBUTES: 'true'
    volumes:
      - ./deploy/temporal.yaml:/etc/temporal/config/dynamicconfig/imagebundle.yaml:ro
    depends_on:
      postgres: { condition: service_healthy }
    healthcheck:
      <<: *patience
      # The namespace is made some time after the port opens.
      test:
        [
          CMD-SHELL,
          'temporal operator namespace describe --namespace ${IMAGEBUNDLE_TEMPORAL_NAMESPACE:-default} --address temporal:7233',
        ]

  # It has no login and can reset workflows, so it stays on loopback.
  temporal-ui:
    <<: *service
    image: temporalio/ui:2.53.1
    environment:
      TEMPORAL_ADDRESS: temporal:7233
      TEMPORAL_DEFAULT_NAMESPACE: ${IMAGEBUNDLE_TEMPORAL_NAMESPACE:-default}
      # It is reached over plain HTTP, where a browser may not send a secure cookie.
      TEMPORAL_CSRF_COOKIE_INSECURE: 'true'
    ports:
      - '127.0.0.1:8233:8080'
    depends_on:
      temporal: { condition: service_healthy }

# A proxy on the host reaches the API from the gateway, so that address is fixed.
networks:
  default:
    ipam:
      config:
        - subnet: ${NETWORK_PREFIX:-172.30.83}.0/24
          gateway: ${NETWORK_PREFIX:-172.30.83}.1

volumes:
  data:
  eventstore:
  mongodb:
  postgres:
