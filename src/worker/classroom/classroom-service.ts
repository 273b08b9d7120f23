// Lessons and exercises, for the page.

import type { Listed } from '../../classroom/catalogue.ts';
import type { Exercise } from '../../classroom/exercises.ts';
import type { PlayedExperiment } from '../../classroom/experiment.ts';
import type { Lesson } from '../../classroom/lesson-file.ts';
import type { PlayedLesson } from '../../classroom/play-lesson.ts';
import { InputError } from '../../core/base/errors.ts';
import { copyOf } from '../../core/base/plain-data.ts';
import type { Story } from '../../core/debug/story.ts';
import { checkScenarioSize } from '../../core/scenario/scenario-file.ts';
import { blame } from '../../storage/stored-sources.ts';
import type { OpenRun } from '../playback/open-run.ts';
import { NO_SOURCES, startRun, type NewRun } from '../projects/new-run.ts';
import type { RunInfo } from '../projects/run-info.ts';

export type ShownLesson = Omit<PlayedLesson, 'stories'>;
export type ShownExperiment = Omit<PlayedExperiment, 'story'>;

export class ClassroomService {
  private lesson: { file: Lesson; played: PlayedLesson } | null = null;

  constructor(
    private readonly runOf: () => OpenRun,
    private readonly show: (run: NewRun, name: string) => Promise<RunInfo>,
  ) {}

  async catalogue(): Promise<Listed[]> {
    const { catalogue } = await import('../later-parts.ts');
    return catalogue();
  }

  async exercises(seed: number): Promise<Exercise[]> {
    const { exercisesOf } = await import('../later-parts.ts');
    return exercisesOf(seed);
  }

  /** One that comes with SMR Lab, or the user's file. The open run stays as it is. */
  async load(source: string | File): Promise<ShownLesson> {
    const { decodeLesson, lessonFileNamed, playLesson } = await import('../later-parts.ts');
    try {
      if (source instanceof File) checkScenarioSize(source.size);
      const bytes =
        source instanceof File ? new Uint8Array(await source.arrayBuffer()) : lessonFileNamed(source);
      const file = decodeLesson(bytes);
      this.lesson = { file, played: await playLesson(file) };
      const { version, title, aim, steps, recap } = this.lesson.played;
      return { version, title, aim, steps, recap };
    } catch (error) {
      throw blame(source instanceof File ? source.name : 'The lesson', error);
    }
  }

  /** A lesson's runs are no projects, and are not saved. */
  private async open(story: Story | undefined): Promise<RunInfo> {
    if (!this.lesson || !story?.origin) throw new InputError('No lesson is open.');
    return this.show(
      { ...(await startRun(story.origin, NO_SOURCES)), story, waits: true, isTemporary: true },
      this.lesson.file.title,
    );
  }

  openPart(part: number): Promise<RunInfo> {
    return this.open(copyOf(this.lesson?.played.stories.at(part)));
  }

  /** Plays it unseen, and then opens its run at the moment before it begins. */
  async openExperiment(step: number, picks: number[]): Promise<{ info: RunInfo; shown: ShownExperiment }> {
    const { playExperiment } = await import('../later-parts.ts');
    if (!this.lesson) throw new InputError('No lesson is open.');
    const { story, ...shown } = await playExperiment(this.lesson.file, this.lesson.played.steps, step, picks);
    const info = await this.open(story);
    await this.stand(shown.start, null);
    return { info, shown };
  }

  /** At a moment of the lesson's own branch, whatever the user has tried meanwhile. With `until` it then plays on to there. */
  async stand(moment: number, until: number | null): Promise<void> {
    const run = this.runOf();
    run.player.pause();
    if (run.timeline.story.branch !== 0) run.timeline.switchTo(0);
    await run.seek({ moment });
    if (until !== null && until > moment) run.player.play(until);
  }
}
