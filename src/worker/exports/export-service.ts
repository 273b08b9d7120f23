// What the page can take out of the open run.

import type { LinkedView } from '../../classroom/link.ts';
import type { Cell } from '../../core/base/csv.ts';
import { InputError } from '../../core/base/errors.ts';
import { reportOf, type Report } from '../../core/report/report.ts';
import { seriesOf } from '../../core/report/series.ts';
import type { IologOptions } from '../../core/workload/iolog-writer.ts';
import type { StoredSources } from '../../storage/stored-sources.ts';
import type { ViewOptions } from '../frame.ts';
import type { OpenRun } from '../playback/open-run.ts';
import { Pacer } from '../playback/pacer.ts';
import { collect, exportFile, exportIolog, offerOf, type ExportOffer } from './exporter.ts';

interface Exported {
  run: OpenRun;
  name: string;
  sources: StoredSources;
  view: ViewOptions;
}

type OnProgress = (share: number) => void;

export class ExportService {
  private pacer = new Pacer();

  constructor(private readonly current: () => Exported) {}

  async link(page: Pick<LinkedView, 'tab' | 'enlarged'>): Promise<{ link: string; hash: string }> {
    const { linkTo } = await import('../later-parts.ts');
    const { run, name, sources, view } = this.current();
    if (sources.trace ?? sources.images.length > 0)
      throw new InputError('A link cannot hold this run’s trace or images.');
    return linkTo(run, name, { ...view, ...page });
  }

  async project(onProgress: OnProgress): Promise<Blob> {
    const { encodeProject } = await import('../later-parts.ts');
    const { run, name, sources } = this.current();
    const archive = encodeProject(name, run.simulation, run.timeline.story, sources);
    return collect(archive.bytes(), archive.sizeBytes, onProgress);
  }

  offer(): ExportOffer {
    return offerOf(this.current().run.simulation);
  }

  async file(name: string | null, onProgress: OnProgress): Promise<Blob> {
    return exportFile(this.current().run.simulation, name, onProgress);
  }

  async iolog(options: IologOptions, onProgress: OnProgress): Promise<Blob | null> {
    const pacer = (this.pacer = new Pacer());
    return exportIolog(this.current().run.simulation, options, pacer, onProgress);
  }

  series(): Record<string, Cell>[] {
    return seriesOf(this.current().run.simulation);
  }

  cancel(): void {
    this.pacer.cancel();
  }

  report(): Report {
    return reportOf(this.current().run.simulation);
  }
}
