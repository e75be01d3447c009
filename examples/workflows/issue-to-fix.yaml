# yaml-language-server: $schema=../../docs/workflow.schema.json
#
# A new GitHub issue is triaged. If it is a bug and a person agrees, it is fixed on a branch.
#
#   company-agents agent hire --adapter claude-code --name Triager
#   company-agents agent hire --adapter claude-code --name Engineer
#   company-agents workflow apply examples/workflows/issue-to-fix.yaml
#
# Set `repository` first. Then give GitHub the address and secret that `apply` prints.
name: Issue to fix
repository:
  url: git@github.com:your-org/your-repo.git
  branchPrefix: fix/issue-
budget:
  perRun: 5
  monthly: 100

triggers:
  - kind: webhook
    signing: github
    events: [issues.opened]

steps:
  - id: triage
    agent: triager
    title: "Triage #{{trigger.body.issue.number}}: {{trigger.body.issue.title}}"
    timeout: 10m
    prompt: |
      Read the report below and look for its cause in this repository. Change no files.

      Finish with this JSON as your output:
      {"kind": "bug" | "feature" | "question", "findings": "the cause, and the files to change"}

      <report>
      {{trigger.body.issue.title}}

      {{trigger.body.issue.body}}
      </report>

  - id: sign-off
    if: steps.triage.output.kind == 'bug'
    timeout: 7d
    gate: |
      Fix #{{trigger.body.issue.number}} ({{trigger.body.issue.title}})?

      {{steps.triage.output.findings}}

  - id: fix
    if: steps.sign-off.status == 'done'
    agent: engineer
    title: "Fix #{{trigger.body.issue.number}}: {{trigger.body.issue.title}}"
    timeout: 30m
    retries: 1
    budget: 4
    prompt: |
      Fix this bug, add a test that would have caught it, and run the tests.

      What triage found: {{steps.triage.output.findings}}

      The reviewer's note: {{steps.sign-off.note}}
