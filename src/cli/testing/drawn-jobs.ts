// Draws fio jobs from the options that are played. It leaves out the combinations in which fio 3.33 stumbles.

import { Drawing } from './job-drawing.ts';

const KIB = 1024;

/** The null engine knows no file's end. Where that matters, the job works on real files. */
const REAL = { ioengine: 'psync', fallocate: 'none', create_fsync: 0 };

function drawFiles(job, block) {
  const { between, maybe, oneIn, pick, set } = job;
  const isTrim = job.options.rw.includes('trim');
  const files = !job.options.rw.includes('trimwrite') && oneIn(4) ? between(2, 4) : 1;
  const fileBytes = block * 4 * between(4, 10) + (oneIn(4) ? 512 : 0);
  if (files > 1) {
    set({ nrfiles: files });
    maybe(2, { file_service_type: pick('sequential', 'roundrobin', 'roundrobin:3') });
    maybe(4, { openfiles: 2 });
  }
  const isWhole = fileBytes % block === 0 && job.options.bs !== block - 212;
  if (oneIn(2) && (isWhole || (!isTrim && job.options.rw.includes('write')))) {
    set({ filesize: job.spell(fileBytes), ...(!isWhole && REAL) });
    maybe(2, { size: pick('25%', '50%', '100%', job.spell(block * between(files, 60))) });
    maybe(3, { offset: job.spell(block * between(1, 6)) });
  } else {
    set({ size: job.spell(files * fileBytes) });
    maybe(3, { offset: pick(job.spell(block * between(1, 50)), `${between(1, 90)}%`) });
    if (job.options.offset?.endsWith('%')) maybe(3, { offset_align: 2 * block });
    if (!job.options.offset && files === 1) maybe(12, { file_append: 1 });
  }
  // With an offset, fio 3.33 writes beside what it has trimmed.
  if (job.options.rw.includes('trimwrite'))
    for (const name of ['offset', 'file_append']) delete job.options[name];
}

function drawLimits(job, block) {
  // For each further pass, fio works such an offset out again, from a file that has grown.
  if (!String(job.options.offset).endsWith('%') && !job.options.file_append) {
    const odd = job.options.rw === 'rw' ? 0 : job.pick(0, 0, 512);
    job.maybe(3, { io_size: job.pick(job.spell(block * job.between(1, 150) + odd), '50%') });
    job.maybe(4, { loops: job.between(2, 3) });
  }
  // With trimwrite, fio 3.33 sends more than number_ios in every further pass.
  if (!(job.options.loops || job.options.io_size) || !job.options.rw.includes('trimwrite'))
    job.maybe(6, { number_ios: job.between(1, 50) });
}

function drawVerify(job) {
  job.set({ verify: 'null' });
  job.maybe(3, { verify_backlog: job.between(1, 7) });
  if (job.options.verify_backlog) job.maybe(2, { verify_backlog_batch: job.between(1, 7) });
  job.maybe(8, { do_verify: 0 });
  // Of several files, fio reads the first back first.
  if (job.options.nrfiles && job.options.verify_backlog)
    job.weaken(job.options.number_ios ? 'counts' : 'blocks');
}

/** They change when a request is sent, and never which. */
function drawPace(job) {
  job.maybe(
    5,
    job.pick({ rate: '50m' }, { rate_iops: '9000,8000,7000' }, { rate_iops: 9000, rate_process: 'poisson' }),
  );
  job.maybe(6, { thinktime: 10, thinktime_blocks: job.between(1, 4) });
  job.maybe(6, { runtime: 90, invalidate: 0, startdelay: 0 });
  job.maybe(8, { flow: 2, flow_id: job.between(1, 1e6) });
  // A flush takes a file's turn, and among Poisson arrivals it can crash fio.
  if (!job.options.ioengine && !job.options.nrfiles && !job.options.rate_process)
    job.maybe(6, job.pick({ fsync: 3 }, { fdatasync: 1 }, { end_fsync: 1 }));
}

const KINDS = {
  sequential(job, block) {
    job.set({
      rw: job.pick('read', 'write', 'trim', 'trimwrite'),
      bs: job.oneIn(5) ? block - 212 : job.spell(block),
    });
    if (job.options.rw !== 'trimwrite' && job.oneIn(5))
      job.set({ bs: job.pick(`${block},${block / 2}`, `,${block}`, `${block},${block},${block / 2}`) });
    drawFiles(job, block);
    drawLimits(job, block);
    if (job.options.rw === 'write' && job.oneIn(2)) drawVerify(job);
  },
  gaps(job, block) {
    job.set({ rw: `${job.pick('read', 'write')}:${job.pick(1, 2, 3, -2, 0.5) * block}`, bs: block });
    job.set({ size: block * job.between(8, 40) });
    if (!job.options.rw.includes('-')) job.maybe(3, { offset: 4 * block });
    drawLimits(job, block);
  },
  shuffled(job, block) {
    job.set({ rw: job.pick('randread', 'randwrite', 'randtrim', 'randtrimwrite'), bs: job.spell(block) });
    drawFiles(job, block);
    job.maybe(8, { blockalign: block });
    if (job.oneIn(2)) drawLimits(job, block);
    if (job.options.rw === 'randwrite' && job.oneIn(2)) drawVerify(job);
    if (
      job.options.verify &&
      !['verify_backlog', 'io_size', 'do_verify', 'ioengine'].some((name) => name in job.options)
    )
      job.maybe(3, { verify_only: 1 });
    const { io_size, number_ios, filesize, size } = job.options;
    job.weaken(io_size || number_ios || (filesize && size) ? 'counts' : 'blocks');
  },
  scattered(job, block) {
    job.set({ rw: job.pick('randread', 'randwrite'), bs: block });
    const { rw } = job.options;
    job.set(
      job.pick(
        { norandommap: 1 },
        { blockalign: block / 2 },
        { random_distribution: job.pick('zipf:1.2', 'pareto:0.3', 'normal:10', 'zoned:80/20:20/80') },
        { rw: `${rw}:4`, norandommap: 1, rw_sequencer: job.pick('sequential', 'identical') },
        { rw: `${rw}:4` },
        { percentage_random: 50, norandommap: 1 },
      ),
    );
    job.set({ size: block * job.between(20, 60) + (job.options.blockalign ? 512 : 0) });
    drawLimits(job, block);
    // How soon runs fill fio's map, and so end a loop, depends on chance.
    if (job.options.rw !== rw && !job.options.norandommap) delete job.options.loops;
    job.weaken('counts');
  },
  mixed(job, block) {
    job.set({
      rw: job.pick('rw', 'randrw'),
      bs: block,
      [job.pick('rwmixread', 'rwmixwrite')]: job.between(10, 90),
    });
    job.set({ size: block * job.between(20, 60) });
    drawLimits(job, block);
    // How far a sequential pass gets depends on chance.
    if (job.options.rw === 'rw' && job.options.io_size) delete job.options.loops;
    job.weaken('total');
  },
  sizes(job, block) {
    job.set({ rw: job.pick('write', 'randwrite', 'read', 'randread'), size: block * job.between(20, 90) });
    job.set(job.pick({ bsrange: `${block}-${4 * block}` }, { bssplit: `${block}/60:${3 * block}/40` }));
    job.maybe(3, { loops: 2 });
    if (job.options.rw.includes('write')) job.maybe(2, { verify: 'null' });
    job.weaken('bytes');
  },
  strided(job, block) {
    const [zone, isRandom] = [block * job.between(2, 5), job.oneIn(3)];
    job.set({
      rw: (isRandom ? 'rand' : '') + job.pick('read', 'write'),
      bs: block,
      zonemode: 'strided',
      zonesize: zone,
    });
    job.maybe(2, { zonerange: job.pick(2 * zone, 2 * block) });
    job.maybe(2, { zoneskip: (job.options.zonerange ?? zone) * job.between(1, 3) });
    job.set({ size: isRandom ? 24 * (job.options.zonerange ?? zone) : block * job.between(30, 80) });
    job.maybe(3, { offset: 3 * block });
    drawLimits(job, block);
    if (isRandom) job.weaken('counts');
  },
  zoned(job, block) {
    const [zone, isRandom] = [block * 8, job.oneIn(2)];
    job.set({ rw: isRandom ? 'randwrite' : 'write', bs: block, zonemode: 'zbd', zonesize: zone });
    const spell = (zones) => job.pick(`${zones}z`, zones * zone);
    job.set({ size: zone * job.between(4, 8) });
    job.maybe(2, {
      ...REAL,
      filename: job.name,
      size: spell(job.between(4, 8)),
      offset: spell(job.between(0, 3)),
    });
    job.device = job.options.filename;
    // In a file that is larger than the job, fio 3.33 can skip out of its zones, and then aborts.
    if (!job.options.filename) job.maybe(3, { zonecapacity: block * 6 });
    job.maybe(3, { max_open_zones: job.between(2, 3), job_max_open_zones: job.between(0, 2) });
    job.maybe(4, { zone_reset_threshold: job.pick(0.25, 0.5), zone_reset_frequency: job.pick(0.5, 0.2) });
    if (!isRandom && !job.options.filename && !job.options.zone_reset_frequency)
      job.maybe(4, { zoneskip: job.pick('1z', zone) });
    job.maybe(3, job.pick({ io_size: block * job.between(5, 150) }, { loops: 2 }, { number_ios: 20 }));
    if (!job.options.filename) job.maybe(6, { rw: isRandom ? 'randread' : 'read', read_beyond_wp: 1 });
    if (isRandom) job.weaken('counts');
  },
  copies(job, block) {
    job.set({ rw: job.pick('read', 'write'), bs: block, filename: job.name, numjobs: job.between(2, 3) });
    job.set({ [job.pick('size', 'filesize')]: 12 * block, offset_increment: block * job.between(0, 4) });
    if (job.options.size) job.maybe(3, { offset_increment: '25%' });
    job.maybe(3, job.pick({ offset: 2 * block }, { number_ios: 5 }));
    job.weaken('blocks');
  },
  waiting(job, block) {
    const shared = { ioengine: 'psync', filename: job.name, bs: block };
    job.earlier = { ...shared, rw: 'write', size: block * job.between(8, 20) };
    job.set({ ...shared, wait_for: `${job.name}a`, rw: job.pick('read', 'write') });
    job.maybe(2, job.pick({ size: '50%' }, { offset: 2 * block }, { size: 4 * block, offset: '25%' }));
  },
  replay(job, block) {
    const version = job.between(2, 3);
    const requests = Array.from(
      { length: job.between(1, 30) },
      () => `${job.pick('read', 'write')} ${block * job.below(99)} ${block * job.between(1, 4)}`,
    );
    const lines = ['add', 'open', ...requests, 'close'].map(
      (action, i) => `${version === 3 ? `${10 * i} ` : ''}${job.name}.data ${action}\n`,
    );
    job.files[`${job.name}.iolog`] = `fio version ${version} iolog\n${lines.join('')}`;
    job.set({ read_iolog: `${job.name}.iolog` });
    job.maybe(
      2,
      job.pick({ replay_no_stall: 1 }, { replay_time_scale: 200 }, { replay_scale: 2 }, { loops: 2 }),
    );
    job.weaken('report');
  },
};

export function drawJob(name, below) {
  const job = new Drawing(name, below);
  job.maybe(8, { kb_base: 1000 });
  job.pick(KINDS.sequential, KINDS.shuffled, ...Object.values(KINDS))(job, job.pick(4, 8, 64) * KIB);
  drawPace(job);
  return job.write();
}
