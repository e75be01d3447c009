schema: paperclip/v1
routines:
  dependency-check:
    triggers:
      - kind: schedule
        cronExpression: "0 9 * * 1"
        timezone: UTC
