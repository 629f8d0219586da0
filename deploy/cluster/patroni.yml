# The same on every node. `start` adds names, addresses and folders, and insists on the passwords.

scope: larrey

bootstrap:
  # Read once, when the cluster is made. Later, use `patronictl edit-config`.
  dcs:
    # A dead primary is replaced when its lease ends. Newer Patronis allow no less than 20 s.
    ttl: 20
    loop_wait: 2
    retry_timeout: 8
    # A commit waits for a standby's disk, and only that standby may be promoted.
    synchronous_mode: true
    # With no standby left, writes wait. Without this they would be acknowledged from one disk.
    synchronous_mode_strict: true
    # Losing etcd alone does not depose a primary that still reaches every other node.
    failsafe_mode: true
    # Promoting the standby loses nothing, and is quicker than a long crash recovery.
    primary_start_timeout: 0
    postgresql:
      use_pg_rewind: true
      parameters:
        synchronous_commit: "on"
        max_connections: 200
        # After a failover, writes wait until the other standby has found the new primary.
        wal_retrieve_retry_interval: 500ms
        # A standby that stays away must not fill the primary's disk.
        max_slot_wal_keep_size: 10GB
        # A failed statement, and the detail of its error, can hold a victim's name.
        log_min_error_statement: panic
        log_error_verbosity: terse
  initdb:
    - encoding: UTF8
    - locale: C.UTF-8
    - auth: scram-sha-256
    - data-checksums
  pg_hba:
    - host replication replicator all scram-sha-256
    - host all all all scram-sha-256
  post_bootstrap: psql --no-psqlrc --set ON_ERROR_STOP=1 --file database.sql

postgresql:
  basebackup:
    # Or a new standby would wait minutes for its copy to begin.
    checkpoint: fast
  authentication:
    superuser:
      username: postgres
    replication:
      username: replicator
    rewind:
      username: rewinder
  parameters:
    # Beside the data folder. Within it, the socket's lock file would be copied to the standbys.
    unix_socket_directories: ..

# A watchdog reboots the machine when Patroni is killed, which a drill does. A primary without
# its Patroni gets no connections from HAProxy, and acknowledges nothing once its standby has left.
watchdog:
  mode: "off"
