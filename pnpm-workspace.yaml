packages:
  - shared
  - control-plane
  - runner
onlyBuiltDependencies:
  - "@anthropic-ai/claude-code"
  - esbuild
  - node
  - workerd
