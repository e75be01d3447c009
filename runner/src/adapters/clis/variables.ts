import { pickVariables } from '../../host/processes/environment.ts';
import type { RunContext } from '../sdk/adapter.ts';

const PROVIDERS =
  'ANTHROPIC|OPENAI|AZURE_OPENAI|GEMINI|GOOGLE_GENERATIVE_AI|OPENROUTER|AI_GATEWAY|DEEPSEEK|GROQ|CEREBRAS|XAI|MISTRAL|TOGETHER|FIREWORKS|MOONSHOT|KIMI|MINIMAX|ZAI|NVIDIA|NOUS|OPENCODE|OLLAMA';

/**
 * The keys and endpoints of model providers, for a runtime that can use any of them.
 * They are listed by name, since `*_API_KEY` would hand an agent the owner's other keys too.
 */
export const PROVIDER_VARIABLES = new RegExp(`^(${PROVIDERS})_(API_KEY|AUTH_TOKEN|OAUTH_TOKEN|BASE_URL)$`);

/** A metered run gets none of them, since another provider's key would be a way round the meter. */
export const providerVariables = ({ env, meter }: RunContext) =>
  meter ? {} : pickVariables(env, PROVIDER_VARIABLES);

/** A runtime's own variables, except those that are our settings. */
export const ownVariables = (prefix: string): RegExp =>
  new RegExp(`^${prefix}_(?!(BIN|MODEL|EXTRA_ARGS|PASS_ENV|SESSION_\\w+)$)\\w+$`);
