# Dynamic settings for a Temporal service, as the embedded server has them. docker-compose.yml mounts this.

# By default 128,000 workflows stay cached, closed ones too, which takes gigabytes.
history.hostLevelCacheMaxSize:
  - value: 400
history.enableHostLevelEventsCache:
  - value: true
history.eventsHostLevelCacheMaxSizeBytes:
  - value: 8388608

# A paused destination's queue costs CPU while it is loaded.
matching.maxTaskQueueIdleTime:
  - value: 75s

# It would report to its vendor daily.
frontend.enableServerVersionCheck:
  - value: false
