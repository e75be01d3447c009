import type { StoryEvent } from '@company-agents/shared/story';
import type { ReactNode } from 'react';
import { Icon, type IconName, type Tone } from '../../ui/icon.tsx';
import { Time } from '../../ui/time.tsx';
import { AuthorName } from '../names/names.tsx';

interface MomentProps {
  event: Pick<StoryEvent, 'at' | 'by'>;
  icon: IconName;
  tone?: Tone;
  /** What its author did. Without it, the moment is only its content. */
  did?: ReactNode;
  note?: ReactNode;
  /** Its content is someone's own words, and gets a frame. */
  boxed?: boolean;
  children?: ReactNode;
}

/** One event of a task's timeline. */
export function Moment({ event: { at, by }, icon, tone = 'plain', did, note, boxed, children }: MomentProps) {
  return (
    <li className="moment">
      <span className="moment-mark">
        <Icon name={icon} tone={tone} />
      </span>
      <div className="moment-main">
        {did ? (
          <p className="moment-head">
            {by.type !== 'system' && (
              <strong>
                <AuthorName author={by} />{' '}
              </strong>
            )}
            {did}
            {note && <span className="muted"> · {note}</span>}
          </p>
        ) : null}
        <div className={boxed ? 'moment-body card padded' : 'moment-body'}>{children}</div>
      </div>
      <span className="moment-time small">
        <Time at={at} />
      </span>
    </li>
  );
}
