// How a lesson's step wants its pictures to be shown. Outside a lesson there is no wish.

import { createContext, useContext, useState } from 'react';
import type { Picture } from '../../classroom/lesson-file.ts';

export const WishedPicture = createContext<Picture | null>(null);

/** A choice of the user's, such as a zoom. Each step of a lesson starts it again from the step's own wish. */
export function useWished<T>(wishOf: (picture: Picture) => T): [T, (value: T) => void] {
  const picture = useContext(WishedPicture);
  const [own, setOwn] = useState<{ picture: Picture | null; value: T } | null>(null);
  return [
    own && own.picture === picture ? own.value : wishOf(picture ?? {}),
    (value) => setOwn({ picture, value }),
  ];
}

/** Whether a lesson wants its panels without the details that a beginner would have to ask about. */
export function useIsPlain(): boolean {
  return useContext(WishedPicture)?.details === false;
}
