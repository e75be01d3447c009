/** For each section of the limits reference, its rows: the name of the constant, what is limited, and what happens past it. */
export const SECTIONS = {
  'Text and requests': `
nameChars | A name, slug, label or model name | The request gets HTTP 400.
titleChars | A title | The request gets HTTP 400.
textChars | A description, comment, prompt or set of instructions | The request gets HTTP 400. Values that fill a template are cut to fit.
sealedFieldBytes | One sealed field, such as a task's metadata or output | The request gets HTTP 413. An agent is told to leave files instead.
requestBytes | A request to the HTTP API, MCP or the control plane, and a file or standard input given to a command | It is refused, with HTTP 413 for a request, and no more of it is read.
jsonDepth | Nesting in JSON, in \`config.json\` or in a workflow file | A request gets HTTP 413, and a file gets an error that names it.
jsonValues | Values in a request, a WebSocket frame or an agent's event | A request gets HTTP 413. Frames and events are described below.
yamlTokens | Keys, values, marks and line breaks in a YAML file | An error names the file and the line.
pageSize | Items in one page of a list | The request gets HTTP 400.
configBytes | \`config.json\` | \`up\` does not start. If it is already running, it keeps its earlier settings.
costUsd | One cost | It is refused and not booked.
costTokens | Tokens of one kind in one cost | The cost is refused and not booked.
budgetUsd | A budget | The request gets HTTP 400.`,

  'One run': `
agentLineBytes | A line of an agent's output, or an HTTP agent's answer or event | The line is dropped, and the log says so. An HTTP agent's run ends as a crash.
agentStdinBytes | Answers that an agent has not yet read from its standard input | The run ends as a crash.
runEvents | The number of a run's events, costs and tool calls | The agent is killed and the task fails. Its costs are still booked.
runEventBytes | The size of a run's events, costs and tool calls together | The agent is killed and the task fails. Its costs are still booked.
toolCallsAtOnce | Tool calls under way at once | A further call gets \`rate_limited\`, unless it is to a tool that no policy can deny.
sandboxPatternFiles | Files looked at to expand one sandbox pattern | The run does not start.
modelBodyBytes | A model request through the meter | The request gets HTTP 413.
modelCallsAtOnce | Model calls that are under way or waiting | A further call gets HTTP 503.
modelWaitingBytes | The requests of the waiting model calls together | A further call gets HTTP 503.
backgroundProcesses | Background processes at once | The tool answers with an error.
webPageBytes | A crawled page | The tool answers with an error.
imageBytes | A downloaded image | The tool answers with an error.
redirects | Redirects in one download | The tool answers with an error.
memorySnapshotChars | The notes in a run's \`MEMORY.md\` | The older notes are left out, and the agent can read them with the memory tools.
ruleBytes | A repository's rules, as given to an agent | The remaining files are named, for the agent to read itself.
scopedRuleBytes | The size up to which rules for a subfolder or a pattern are added to those | The remaining files are named, for the agent to read itself.`,

  'A company': `
subtasks | Subtasks of one task | The request gets HTTP 413.
delegationDepth | Nesting of subtasks | The request gets HTTP 413.
taskTree | Tasks below one top-level task | The request gets HTTP 413.
blockers | Tasks that block one task | The request gets HTTP 400.
mentions | Agents that one comment wakes | Further mentions wake nobody.
agentWakes | Times that agents wake each other over one piece of work | Mentions wake nobody, and a person is asked to step in.
forgeComments | Comments that go from a pull request to its task in one poll | The rest go in the next poll.
pendingRequests | An agent's unanswered approvals and questions | A further one gets HTTP 429.
memoryChars | One memory note | The request gets HTTP 400.
memoryNotes | Notes in one scope | A new note is refused. Existing notes can still be replaced.
agentSkills | Skills of one agent | A further skill is refused.
heldActions | Kinds of action that can be held for approval | The request gets HTTP 413.
notifications | Outgoing webhooks | The request gets HTTP 413.
keyHolders | Machines, recovery kits and open invites together | The request gets HTTP 413.
archivePieces | Pieces of work that archiving removes in one transaction | The rest go in the next transaction.`,

  Attachments: `
attachmentBytes | One file | A request gets HTTP 413, and a command gets an error that names the file.
attachmentsAtOnce | Files in one request or command | A request gets HTTP 400, and a command gets an error.
taskAttachments | The number of files on one task and its comments | The request gets HTTP 413.
taskAttachmentBytes | The size of a task's files together | The request gets HTTP 413.
companyAttachments | The number of files in one company | Uploads get HTTP 413 until some files are deleted with \`task detach\`.
companyAttachmentBytes | The size of a company's files together | Uploads get HTTP 413 until some files are deleted with \`task detach\`.
pendingUploads | One person's or agent's uploads that are not attached yet | The request gets HTTP 413.
uploadHours | The time in which an upload must be attached | The upload is deleted.`,

  Workflows: `
workflow.sourceBytes | A workflow file | An error names the file and the line.
workflow.steps | Steps in a workflow | An error names the file and the line.
workflow.triggers | Triggers of a workflow | An error names the file and the line.
workflow.inputs | Inputs of a workflow | An error names the file and the line.
workflow.conditionChars | A step's \`if\` | An error names the file and the line.
workflow.files | Input files of a workflow, and separately those of each of its runs | The workflow or the run is refused.
workflow.filesBytes | The size of those input files together | The workflow or the run is refused.
workflow.deliveryBytes | The body of an incoming webhook | The delivery gets HTTP 413.
workflow.deliveriesPerMinute | Deliveries to a webhook in a minute, unless it sets \`ratePerMinute\` | A further delivery gets HTTP 429, with \`Retry-After\`.
workflow.rejectionsPerMinute | Deliveries with a wrong signature in a minute, which are counted apart so that they cannot shut out the real sender | A further one gets HTTP 429.
workflow.loggedRefusalsPerMinute | Deliveries refused for their size or rate that a webhook logs in a minute | Further ones are not logged.
workflow.activeRuns | Runs of one workflow at once, unless it sets \`concurrency\` | Later runs are queued.
workflow.queuedRuns | Queued runs of one workflow | The request or delivery gets HTTP 429.
workflow.missedRuns | Missed runs that a schedule catches up on | The older ones are skipped.`,

  'A package or a skill': `
package.bytes | The size of its files together | The request gets HTTP 413, which names the largest files.
package.files | The number of its files | The request gets HTTP 413.
package.zipBytes | A zip of it | The request gets HTTP 413.
package.zipEntries | Entries in that zip, including folders | The request gets HTTP 413.
package.requestBytes | A request that carries it | The request gets HTTP 413.
package.pathChars | A path in it | The request gets HTTP 400.
package.folderDepth | Parts of a path | The request gets HTTP 400.
package.frontMatterChars | The front matter of one file | An error names the file.
package.sidecarChars | A sidecar file, such as \`.paperclip.yaml\` | An error names the file.
package.yamlDepth | Nesting in front matter or a sidecar file | An error names the file.
package.aliases | YAML aliases in one file | An error names the file.
package.includes | Other addresses that it includes | The request gets HTTP 400.`,

  'A machine': `
secrets | Secrets | A new secret is refused. Existing secrets can still be replaced.
secretBytes | One secret | It is refused.
integrationTools | Tools of one integration | The integration is not connected.
planeFrameBytes | A frame from the control plane | The machine closes its connection and connects again.
eventsPerFrame | Events in one frame | The machine sends several frames. The control plane closes a connection that sends more in one.
callsPerFrame | Calls in one frame | The machine sends several frames. The control plane closes a connection that sends more in one.
heldEventMs | The time for which a machine holds a run's routine events, to send them together | The events are sent.
heldEnvelopeShare | The share of a run's budget that held costs may reach | The costs are sent.`,

  'What is kept': `
runLogBytes | The log of a run or a service | Further output is dropped. The log says so, and still says how the run ended.
logLineChars | A line of a log | The line is cut.
serviceLogBytes | The log of a shared service, and \`service.log\` under launchd | It replaces the one older copy. A service's log does so when the service next starts, and \`service.log\` at the next sweep.
retention.logDays | The age of a run's log | The log is removed.
retention.savedWorkDays | The age of saved work | The saved work is removed.
retention.maxStoredMb | Logs and saved work together | The oldest are removed early, and logs go first.
retention.failedDays | The age of the workspace of a run that did not succeed | Its work is saved, and the workspace is removed.
retention.maxFailed | The number of such workspaces | The oldest are saved and removed early.
serviceFolderDays | The age of the folder of a run's services | The folder is removed.
serviceFolderBytes | Such folders together | The oldest are removed early.
gitCacheDays | The time for which a fetched git source goes unused | It is removed, and fetched again if it is needed.
gitCacheBytes | Fetched git sources together | The least recently used are removed early.
packageCacheDays | The time for which a repository's package cache goes unused | The cache is removed.
packageCacheBytes | Package caches together | The least recently used are removed early.
skillCacheBytes | Skills held in memory | The least recently used are dropped.
workflow.deliveryLogDays | The age of an entry in the log of incoming webhooks | It is dropped when the next delivery comes.
workflow.unacceptedDeliveries | Newer entries in that log after a delivery that started nothing | That delivery's entry is dropped early.
notificationDeliveries | Deliveries logged for each outgoing webhook | The oldest are dropped, whether or not they were sent.`,
};
