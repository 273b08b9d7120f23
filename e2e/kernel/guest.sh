# Functions for scripts that run in the guest. They work on one cache set: the last that was started.
set -eo pipefail
trap '[ $? = 0 ] || dmesg | tail -n 20' EXIT

# await TEST...: bcache starts and stops its devices in the background.
await() {
  for _ in $(seq 200); do
    [ "$@" ] && return
    sleep 0.1
  done
  echo "gave up waiting for: $*"
  return 1
}

# format CACHE BACKING OPTION...
format() {
  local cache=$1 backing=$2
  shift 2
  make-bcache --writeback "$@" -C "/dev/$cache" -B "/dev/$backing" >/dev/null
}

# start CACHE BACKING: sets $backing0. Writes go to the cache and stay there, however slow the guest is.
start() {
  echo "/dev/$1" >/sys/fs/bcache/register
  echo "/dev/$2" >/sys/fs/bcache/register
  device=/sys/block/$2/bcache
  await -e "$device/cache"
  cache_set=$(readlink -f "$device/cache")
  backing0=/dev/$(basename "$(readlink "$device/dev")")
  echo 0 >"$device/writeback_running"
  echo 0 >"$cache_set/congested_read_threshold_us"
  echo 0 >"$cache_set/congested_write_threshold_us"
}

# create_flash BYTES: sets $flash0.
create_flash() {
  ls /sys/block >/tmp/before
  echo "$1" >"$cache_set/flash_vol_create"
  flash0=/dev/$(ls /sys/block | grep -vxFf /tmp/before)
}

# scribble VOLUME SIZES COUNT: random bytes at random places, which may overlap, and then a flush.
scribble() {
  seed=$((seed + 1))
  fio --name=scribble --filename="$1" --bsrange="$2" --number_ios="$3" --io_size=1T --randseed="$seed" \
    --rw=randwrite --norandommap --refill_buffers --direct=1 --end_fsync=1 </dev/null >/tmp/fio
}

# digest NAME VOLUME
digest() {
  local sum
  sum=$(dd if="$2" bs=1M iflag=direct status=none | sha256sum)
  echo "$1 ${sum%% *}"
}

collect_garbage() {
  echo 1 >"$cache_set/internal/trigger_gc"
}

# The backing device goes first, so that it stays attached and its dirty data stays in the cache.
stop() {
  echo 1 >"$device/stop"
  await ! -e "$device"
  echo 1 >"$cache_set/stop"
  await ! -e "$cache_set"
}

check_log() {
  ! dmesg | grep -E 'BUG|WARNING:|bcache.*(error|stale|corrupt|inconsistent|spotted|missing)'
}

# attach BACKING: registers one more backing device, formatted by itself, and sets $device and $volume.
attach() {
  echo "/dev/$1" >/sys/fs/bcache/register
  device=/sys/block/$1/bcache
  basename "$cache_set" >"$device/attach"
  volume=/dev/$(basename "$(readlink "$device/dev")")
  echo 0 >"$device/writeback_running"
}

# set_flash VOLUME SETTING VALUE: a flash-only volume's size, label or unregister.
set_flash() {
  echo "$3" >"/sys/block/$(basename "$1")/bcache/$2"
}
