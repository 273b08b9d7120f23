// The tools under the editor. At most one is open, and the worker sends only what that one shows.

import { useEffect, type ReactElement } from 'react';
import { create } from 'zustand';
import { setView } from '../store/actions.ts';
import './policy-tools.css';
import { LogFilter, PolicyLog } from './PolicyLog.tsx';
import { LookUp, PolicyMemory } from './PolicyMemory.tsx';
import { PolicyParameters } from './PolicyParameters.tsx';
import { Reference } from './Reference.tsx';

const TOOLS = ['Parameters', 'Log', 'Memory', 'Reference'] as const;
type Tool = (typeof TOOLS)[number];

/** It stays open through a restart of the run. */
const useTool = create<{ open: Tool | null }>(() => ({ open: null }));

export function PolicyTools({ source }: { source: string }): ReactElement {
  const { open } = useTool();
  useEffect(() => {
    setView({ policyTool: open ?? undefined });
    return () => setView({ policyTool: undefined });
  }, [open]);
  return (
    <div className="policy-tools" data-open={open !== null}>
      <div className="row tool-buttons" role="group" aria-label="Tools for your policy">
        {TOOLS.map((tool) => (
          <button
            key={tool}
            className="small"
            aria-pressed={tool === open}
            onClick={() => useTool.setState({ open: tool === open ? null : tool })}
          >
            {tool}
          </button>
        ))}
        <span className="grow" />
        {open === 'Log' && <LogFilter />}
        {open === 'Memory' && <LookUp />}
      </div>
      {open && (
        <section aria-label={`Your policy: ${open}`}>
          {open === 'Parameters' && <PolicyParameters />}
          {open === 'Log' && <PolicyLog />}
          {open === 'Memory' && <PolicyMemory />}
          {open === 'Reference' && <Reference source={source} />}
        </section>
      )}
    </div>
  );
}
