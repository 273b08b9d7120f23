// All that the page can ask of the worker, as one service for each job.

import { proxy } from 'comlink';
import { Database } from '../storage/database.ts';
import { StoredEdiFiles } from '../storage/edi-files.ts';
import { AssignmentService } from './assignments/assignment-service.ts';
import { ClassroomService } from './classroom/classroom-service.ts';
import { LinkService } from './classroom/link-service.ts';
import { CompareService } from './compare/compare-service.ts';
import { EmulatorService } from './emulator/emulator-service.ts';
import { ExportService } from './exports/export-service.ts';
import { FileService } from './files/file-service.ts';
import { FollowService } from './follow/follow-service.ts';
import { GalleryService } from './gallery/gallery-service.ts';
import { MeasuredService } from './measured/measured-service.ts';
import { PlatterService } from './platter/platter-service.ts';
import { Debugger } from './playback/debugger.ts';
import { PlaybackService } from './playback/playback-service.ts';
import { ProjectService } from './projects/project-service.ts';
import { SceneService } from './scenes/scene-service.ts';
import { WORKER_SYSTEMS } from './systems.ts';
import { TraceService } from './traces/trace-service.ts';

export class Engine {
  private readonly database = new Database();
  readonly playback = proxy(new PlaybackService());
  readonly projects = proxy(new ProjectService(this.database, this.playback));
  readonly traces = proxy(new TraceService(this.projects));
  readonly measured = proxy(new MeasuredService());
  readonly links = proxy(new LinkService(this.projects));
  readonly assignments = proxy(new AssignmentService(this.projects));
  readonly gallery = proxy(new GalleryService(this.projects));
  readonly edi = proxy(new EmulatorService(new StoredEdiFiles(this.database)));
  readonly debug = proxy(new Debugger(() => this.projects.current.run));
  readonly scenes = proxy(new SceneService(() => this.projects.current.run.timeline));
  readonly follow = proxy(new FollowService(() => this.projects.current.run.timeline));
  readonly files = proxy(new FileService(() => this.projects.current.run));
  readonly platter = proxy(new PlatterService(this.projects));
  readonly classroom = proxy(
    new ClassroomService(
      () => this.projects.current.run,
      (run, name) => this.projects.create(run, name, ''),
    ),
  );
  readonly compare = proxy(new CompareService(() => this.projects.current.run.simulation));
  readonly exports = proxy(
    new ExportService(() => {
      const { run, info, sources } = this.projects.current;
      return { run, name: info.name, sources, view: this.playback.view };
    }),
  );

  async loadLaterParts(): Promise<void> {
    await Promise.all([
      import('./later-parts.ts'),
      import('./traces/unpacking.ts').then(({ fetchDecoders }) => fetchDecoders()),
      this.gallery.entries(),
      import('./questions/decisions/explain.ts'),
      ...WORKER_SYSTEMS.map(async ({ questions }) => questions.loadMeters?.()),
    ]);
  }

  /** Fetches the code of the policies' sandbox, without starting it. */
  async loadSandbox(): Promise<void> {
    await import('../adapters/sandbox/user-policy.ts');
  }
}
