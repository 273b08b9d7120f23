// The opened pictures, which are loaded after the page's first screen.

export { OpenedJournal } from './OpenedJournal.tsx';
export { OpenedTree } from './OpenedTree.tsx';
