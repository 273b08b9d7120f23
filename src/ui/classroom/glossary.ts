// The terms that the page explains: those that the systems share, and each system's own.

import { PAGE_SYSTEMS } from '../systems.ts';
import { SHARED_TERMS } from './shared-terms.ts';
import type { Glossary } from './terms.ts';

export const GLOSSARY: Glossary = Object.fromEntries(
  [SHARED_TERMS, ...PAGE_SYSTEMS.map(({ glossary }) => glossary ?? {})]
    .flatMap((terms) => Object.entries(terms))
    .sort(([a], [b]) => a.localeCompare(b, 'en')),
);
