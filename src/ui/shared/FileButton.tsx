import { useRef, type ComponentProps, type ReactElement } from 'react';
import { Icon } from './Icon.tsx';

interface Props {
  label: string;
  help?: string;
  size?: 'small';
  /** The button shows only this, and the label is for screen readers. */
  icon?: ComponentProps<typeof Icon>['name'];
  /** The user picks a folder, and all the files below it are given. */
  takesFolder?: boolean;
  onFiles: (files: File[]) => void;
}

export function FileButton({ label, help, size, icon, takesFolder, onFiles }: Props): ReactElement {
  const inputRef = useRef<HTMLInputElement>(null);
  return (
    <>
      <button
        className={icon ? 'icon small' : size}
        aria-label={icon && label}
        title={help}
        onClick={() => inputRef.current?.click()}
      >
        <Icon name={icon ?? 'file'} /> {!icon && label}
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
