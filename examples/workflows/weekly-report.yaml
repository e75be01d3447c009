# yaml-language-server: $schema=../../docs/workflow.schema.json
#
# Every Monday, two steps gather facts side by side and a third writes them up.
#
#   company-agents agent hire --adapter claude-code --name Analyst
#   company-agents workflow apply examples/workflows/weekly-report.yaml
#   company-agents workflow run weekly-report --input audience="the board" --wait
#
# Set `repository` first. The report is the run's output, and is pushed to a branch.
name: Weekly report
repository:
  url: git@github.com:your-org/your-repo.git
  branchPrefix: reports/weekly-
files: [report-style.md]
budget: 3
concurrency: skip
timeout: 12h

inputs:
  audience:
    description: Who the report is for
    default: the engineering team
  days:
    default: 7

triggers:
  - kind: schedule
    cronExpression: "0 9 * * 1"
    timezone: America/Chicago

steps:
  - id: shipped
    agent: analyst
    prompt: Read the git log of the last {{inputs.days}} days. List what shipped, by theme. Change no files.

  - id: risks
    agent: analyst
    needs: []
    prompt: >
      Look at what changed in the last {{inputs.days}} days for reverts, skipped tests and new TODOs.
      List the three largest risks. Change no files.

  - id: write
    agent: analyst
    needs: [shipped, risks]
    prompt: |
      Write this week's report for {{inputs.audience}}, following .company-agents/inputs/report-style.md.
      Save it in reports/, named for the date of {{trigger.time}}, and give it as your output too.

      Shipped: {{steps.shipped.output}}

      Risks: {{steps.risks.output}}
