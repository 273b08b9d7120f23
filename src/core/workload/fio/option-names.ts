// All of fio's options, by what they mean for the load.

const words = (text: string): string[] => text.trim().split(/\s+/);

const PLAYED = words(`
  name filename filename_format directory nrfiles openfiles file_service_type file_append create_only kb_base
  rw rw_sequencer rwmixread rwmixwrite bs bsrange bssplit blockalign size filesize io_size fill_device number_ios loops
  offset offset_increment offset_align random_distribution random_generator percentage_random norandommap
  ioengine iodepth numjobs fsync fdatasync end_fsync fsync_on_close thinktime thinktime_blocks rate rate_iops rate_process
  startdelay runtime ramp_time time_based stonewall wait_for exitall flow flow_id
  verify verify_pattern do_verify verify_only verify_backlog verify_backlog_batch
  zonemode zonesize zonerange zonecapacity zoneskip read_beyond_wp max_open_zones job_max_open_zones
  zone_reset_threshold zone_reset_frequency
  read_iolog replay_no_stall replay_time_scale replay_redirect replay_scale replay_align replay_skip`);

/** They would change what is sent, or when, and are not played. */
const UNPLAYED = words(`
  opendir lockfile bs_unaligned bs_is_seq_rand iodepth_batch iodepth_batch_complete_min iodepth_batch_complete_max
  iodepth_low serialize_overlap write_barrier sync_file_range sync atomic overwrite pre_read unlink_each_loop
  trim_percentage trim_backlog trim_backlog_batch trim_verify_zero experimental_verify verify_state_load
  merge_blktrace_file merge_blktrace_scalars merge_blktrace_iters exec_prerun exec_postrun profile exit_what
  thinktime_iotime rate_min rate_iops_min rate_ignore_thinktime max_latency latency_target steadystate
  readfua writefua sg_write_mode zone_append recover_zbd_write_error num_range`);

/** They concern reports, buffers, processes or one engine's plumbing, or only refine an option that is not played. */
const HARMLESS = words(`
  description direct buffered invalidate randrepeat allrandrepeat randseed softrandommap unique_filename ignore_error
  io_submit_mode fallocate fadvise_hint write_hint clocksource mem iomem_align lockmem hugepage-size ioscheduler
  verify_interval verify_offset verify_fatal verify_dump verify_async verify_async_cpus verify_state_save
  write_iolog read_iolog_chunked ignore_zone_limits nice prio prioclass priohint thinktime_spin thinktime_blocks_type
  rate_cycle latency_window latency_percentile latency_run steadystate_duration steadystate_ramp_time
  steadystate_check_interval create_serialize create_fsync create_on_open allow_file_create allow_mounted_write unlink
  cpumask cpus_allowed cpus_allowed_policy numa_cpu_nodes numa_mem_policy exitall_on_error new_group thread
  per_job_logs write_bw_log bwavgtime write_lat_log write_iops_log iopsavgtime log_entries log_avg_msec log_hist_msec
  log_hist_coarseness write_hist_log log_max_value log_window_value log_offset log_prio log_issue_time log_compression
  log_compression_cpus log_store_compressed log_unix_epoch log_alternate_epoch log_alternate_epoch_clock_id
  block_error_percentiles group_reporting stats zero_buffers refill_buffers scramble_buffers buffer_pattern
  buffer_compress_percentage buffer_compress_chunk dedupe_percentage dedupe_mode dedupe_working_set_percentage
  dedupe_global clat_percentiles lat_percentiles slat_percentiles percentile_list significant_figures disk_util
  gtod_reduce gtod_cpu disable_lat disable_clat disable_slat disable_bw_measurement unified_rw_reporting
  continue_on_error error_dump cgroup cgroup_nodelete cgroup_weight uid gid unit_base flow_sleep flow_watermark
  cpuload cpuchunks cpumode exit_on_io_done thp hipri hipri_percentage uncached nowait hostname port protocol nodelay
  listen pingpong interface ttl window_size mss stat_type program arguments grace_time std_redirect donorname inplace
  volume brick single-instance skip_bad stream_id cmdprio_percentage cmdprio_class cmdprio cmdprio_bssplit fixedbufs
  registerfiles sqthread_poll sqthread_poll_cpu nonvectored force_async cmd_type uri userspace_reap bindname verb
  clustername pool clientname conf busy_poll touch_objects rbdname`);

const ALIASES = new Map(
  Object.entries({
    readwrite: 'rw',
    blocksize: 'bs',
    blocksize_range: 'bsrange',
    blocksize_unaligned: 'bs_unaligned',
    ba: 'blockalign',
    io_limit: 'io_size',
    fileoffset: 'offset',
    fill_fs: 'fill_device',
    nr_files: 'nrfiles',
    timeout: 'runtime',
    wait_for_previous: 'stonewall',
    iodepth_batch_submit: 'iodepth_batch',
    iodepth_batch_complete: 'iodepth_batch_complete_min',
    ratemin: 'rate_min',
    ratecycle: 'rate_cycle',
    iomem: 'mem',
    mem_align: 'iomem_align',
    proto: 'protocol',
    disable_bw: 'disable_bw_measurement',
    ss: 'steadystate',
    ss_dur: 'steadystate_duration',
    ss_ramp: 'steadystate_ramp_time',
  }),
);

/** These need no value. */
export const SWITCHES = words(`
  time_based stonewall norandommap exitall exitall_on_error new_group thread group_reporting verify_only bs_unaligned
  zero_buffers refill_buffers hipri fixedbufs registerfiles sqthread_poll userspace_reap listen`);

export const OPTION_NAMES = [...PLAYED, ...UNPLAYED, ...HARMLESS, ...ALIASES.keys()];

export function mainNameOf(name: string): string {
  return ALIASES.get(name) ?? name;
}

export function kindOfOption(name: string): 'played' | 'unplayed' | 'harmless' | 'unknown' {
  if (PLAYED.includes(name)) return 'played';
  return UNPLAYED.includes(name) ? 'unplayed' : HARMLESS.includes(name) ? 'harmless' : 'unknown';
}

/** Whether an option that is not played has a value with which fio sends what it would send without it. */
export function changesNothing(name: string, value: string): boolean {
  // A batch of 0 is as large as the whole queue.
  if (name === 'iodepth_batch') return value === '1';
  if (name.startsWith('iodepth_batch_complete') && value === '1') return true;
  return /^(0|false|none)$/i.test(value);
}
