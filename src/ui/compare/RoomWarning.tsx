import type { ReactElement } from 'react';
import './room-warning.css';

/** For Compare and Sweep, when their runs are not on equal disks. */
export function RoomWarning({ text }: { text: string | null }): ReactElement | null {
  return text ? (
    <p className="room-warning" role="note">
      <strong>Unequal room.</strong> {text}
    </p>
  ) : null;
}
