// What the worker does not need in order to show a first run: lessons, links and projects' files. It is fetched afterwards.

export { catalogue, lessonFileNamed } from '../classroom/catalogue.ts';
export { exercisesOf } from '../classroom/exercises.ts';
export { playExperiment } from '../classroom/experiment.ts';
export { decodeLesson } from '../classroom/lesson-file.ts';
export { decodeLink } from '../classroom/link.ts';
export { playLesson } from '../classroom/play-lesson.ts';
export { linkTo } from './classroom/link-to.ts';
export { openJob } from './projects/open-job.ts';
export { decodeProject, encodeProject } from './projects/project-file.ts';
