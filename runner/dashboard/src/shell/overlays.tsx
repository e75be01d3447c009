import { useStore } from '../api/store.ts';
import { HireDialog } from '../pages/org/hire.tsx';
import { ChangeTasks, MoveTasks } from '../pages/tasks/change-tasks.tsx';
import { TASK_COMMANDS } from '../pages/tasks/targets.ts';
import { NewTaskDialog } from '../pages/tasks/task-form.tsx';
import { Copyable } from '../ui/actions.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { overlay } from '../ui/overlay.ts';
import { SECTIONS } from './pages.ts';
import { Palette } from './palette.tsx';

const close = () => overlay.set(undefined);

export function Overlays() {
  const shown = useStore(overlay);
  switch (shown?.is) {
    case 'palette':
      return <Palette onClose={close} />;
    case 'new task':
      return <NewTaskDialog {...shown} onClose={close} />;
    case 'change tasks':
      return <ChangeTasks {...shown} onClose={close} />;
    case 'move tasks':
      return <MoveTasks {...shown} onClose={close} />;
    case 'hire':
      return <HireDialog {...shown} onClose={close} />;
    case 'secret':
      return (
        <Dialog title={shown.title} onClose={close}>
          <p>{shown.about} You will not be shown it again.</p>
          {shown.secrets.map((text) => (
            <Copyable key={text} text={text} />
          ))}
        </Dialog>
      );
    case 'shortcuts':
      return <Shortcuts />;
    default:
      return null;
  }
}

function Shortcuts() {
  const shortcuts = [
    ['Search, or run a command', 'Ctrl K or ⌘K'],
    ["Search this page's list", '/'],
    ['New task', 'C'],
    ['Next or previous row', 'J or K'],
    ['Open the row', 'Enter'],
    ['Select the task', 'X'],
    ...TASK_COMMANDS.map(({ label, key }) => [`${label} the task`, key.toUpperCase()]),
    ['Comment on the task', 'R'],
    ['Send a form', 'Ctrl Enter or ⌘Enter'],
    ...SECTIONS.map(({ label, key }) => [`Go to ${label}`, `G then ${key.toUpperCase()}`]),
  ];
  return (
    <Dialog title="Keyboard shortcuts" onClose={close}>
      {shortcuts.map(([what, keys]) => (
        <div key={what} className="line">
          <span className="grow">{what}</span>
          <kbd>{keys}</kbd>
        </div>
      ))}
    </Dialog>
  );
}
