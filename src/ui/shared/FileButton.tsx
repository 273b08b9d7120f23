import { useRef, type ReactElement } from 'react';
import { Icon } from './Icon.tsx';

interface Props {
  label: string;
  help?: string;
  size?: 'small';
  /** The user picks a folder, and all the files below it are given. */
  takesFolder?: boolean;
  onFiles: (files: File[]) => void;
}

export function FileButton({ label, help, size, takesFolder, onFiles }: Props): ReactElement {
  const inputRef = useRef<HTMLInputElement>(null);
  return (
    <>
      <button className={size} title={help} onClick={() => inputRef.current?.click()}>
        <Icon name="file" /> {label}
      </button>
      <input
        ref={inputRef}
        type="file"
        multiple
        hidden
        {...(takesFolder && { webkitdirectory: '' })}
        onChange={({ target }) => {
          if (target.files?.length) onFiles([...target.files]);
          target.value = '';
        }}
      />
    </>
  );
}
