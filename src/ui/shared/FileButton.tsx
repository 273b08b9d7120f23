import { useRef, type ReactElement } from 'react';
import { Icon } from './Icon.tsx';

export function FileButton({
  label,
  help,
  onFiles,
}: {
  label: string;
  help?: string;
  onFiles: (files: File[]) => void;
}): ReactElement {
  const inputRef = useRef<HTMLInputElement>(null);
  return (
    <>
      <button title={help} onClick={() => inputRef.current?.click()}>
        <Icon name="file" /> {label}
      </button>
      <input
        ref={inputRef}
        type="file"
        multiple
        hidden
        onChange={({ target }) => {
          if (target.files?.length) onFiles([...target.files]);
          target.value = '';
        }}
      />
    </>
  );
}
