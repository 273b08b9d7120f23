# Runs in the guest, for record-zones. It sends seeded commands to zoned devices with 8 zones, the first conventional.
# It prints each command as SMR Lab's console spells it, Linux's answer, and the lines of the report that changed.
ZONE=4096 # sectors
TRACING=/sys/kernel/debug/tracing

# roll N: sets $roll to a number below N.
roll() {
  seed=$(((seed * 1103515245 + 12345) % 2147483648))
  roll=$((seed / 65536 % $1))
}

# Prints the report, and sets condN and pointerN for each zone, and the counts $open and $implicit.
look() {
  blkzone report "$device" >/tmp/report
  local n=0 line
  open=0 implicit=0
  while IFS= read -r line; do
    echo "$line"
    local code=${line#*\(} pointer=${line#*wptr }
    eval "cond$n=${code%%\)*} pointer$n=$((${pointer%% *}))"
    case $code in oi*) implicit=$((implicit + 1)) open=$((open + 1)) ;; oe*) open=$((open + 1)) ;; esac
    n=$((n + 1))
  done </tmp/report
}

# send COMMAND PROGRAM...: Linux has an error number for each limit.
send() {
  echo "> $1"
  local answer message
  shift
  message=$("$@" 2>&1) && answer=$(echo "$message" | grep '^ok' || echo ok) || case $message in
    *'Too many references'*) answer='error: open limit' ;;
    *'Value too large'*) answer='error: active limit' ;;
    *) answer=error ;;
  esac
  echo "$answer"
  sent=$((sent + 1))
  look
}

put() { dd if=/dev/zero bs=$((sectors * 512)) count=1 conv=notrunc status=none "$@"; }

# Cases in which null_blk departs from scsi_debug, which SMR Lab follows. docs/validation.md lists them.
is_disputed() {
  [ "$device" = /dev/nullb0 ] || return 1
  case $action-$cond in open-fu | close-em | close-fu) return 0 ;; esac
  [ "$max_open" -gt 0 ] && [ "$open" -ge "$max_open" ] || return 1
  case $action-$cond in
    finish-em | finish-cl) return 0 ;;
    write-em | write-cl | open-em | open-cl) [ "$implicit" -gt 1 ] ;;
    *) return 1 ;;
  esac
}

to_device() {
  [ "$action" = write ] || { send "zone $action $zone" blkzone "$action" --force -o $((zone * ZONE)) -c 1 "$device"; return; }
  roll 10
  case $roll in 0) pointer=$((pointer + 8)) ;; 1) pointer=0 ;; 2) pointer=$capacity ;; esac
  # Linux would split a write at the end of a zone, so the device would never see it whole.
  [ $((pointer + sectors)) -le $ZONE ] || return
  local sector=$((zone * ZONE + pointer))
  send "write $sector $sectors" put of="$device" seek=$((sector * 512)) oflag=direct,seek_bytes
}

# zonefs shows a zone as a file, and Linux 6.1 turns a direct write to it into a zone append. The device's answer,
# with the sector where the data landed, is taken from the block layer's trace. Programs are never told that sector,
# and the zonefs of Debian's 6.1.0-59 reports an error even for an append that the device has done.
append() {
  echo >$TRACING/trace
  put of="$1" oflag=direct,append
  sed -n "s/.*block_rq_complete: [0-9,]* N[A-Z]* () \([0-9]*\) + $sectors .*\[0\]$/ok: sector \1/p" $TRACING/trace | grep .
}

through_zonefs() {
  local file=/mnt/seq/$((zone - 1))
  case $action in
    write)
      # zonefs would shorten an append that does not fit.
      [ "$cond" = fu ] || [ $((pointer + sectors)) -le "$capacity" ] || sectors=$((capacity - pointer))
      send "zone append $zone $sectors" append "$file"
      ;;
    reset) [ ! -s "$file" ] || send "zone reset $zone" truncate -s 0 "$file" ;;
    finish) send "zone finish $zone" truncate -s $((capacity * 512)) "$file" ;;
    *) to_device ;;
  esac
}

# Debian 12 has no mkzonefs. A superblock with no options is a magic number, a checksum and zeros.
format_zonefs() {
  printf 'SFOZ\005\253\277\131' | dd of="$device" bs=4096 conv=sync,fsync status=none
}

# play WAY COUNT SEED
play() {
  seed=$3 sent=0
  look
  while [ $sent -lt "$2" ]; do
    roll 7 && zone=$((roll + 1))
    # Most commands go to zones that are in use, so that some fill up.
    eval "cond=\$cond$zone pointer=\$pointer$zone"
    case $cond in em | fu) roll 3 && [ $roll -gt 0 ] && continue ;; esac
    roll 4 && sectors=$((roll == 0 ? 72 : roll == 1 ? 256 : 512))
    roll 5 && [ $roll -gt 1 ] && [ $((capacity - pointer)) -gt 0 ] && [ $((capacity - pointer)) -lt 512 ] && sectors=$((capacity - pointer))
    roll 20
    case $roll in 0 | 1) action=open ;; 2 | 3 | 4) action=close ;; 5) action=finish ;; 6) action=reset ;; *) action=write ;; esac
    [ "$cond" = fu ] && roll 2 && [ $roll = 0 ] && action=reset
    is_disputed || "$1"
  done
}

# record DRIVER WAY COUNT CAPACITY_MIB MAX_OPEN MAX_ACTIVE
record() {
  capacity=$(($4 * 2048)) max_open=$5
  echo "# $1, $(echo "$2" | tr _ ' '): disk.zone_capacity=$4M disk.max_open=$5 disk.max_active=$6"
  if [ "$1" = null_blk ]; then
    device=/dev/nullb0
    modprobe null_blk nr_devices=0
    local config=/sys/kernel/config/nullb/nullb0 setting
    mkdir $config
    for setting in size=16 zoned=1 zone_size=2 zone_nr_conv=1 memory_backed=1 max_sectors=1024 \
      zone_capacity="$4" zone_max_open="$5" zone_max_active="$6" power=1; do
      echo "${setting#*=}" >"$config/${setting%=*}"
    done
  else
    device=/dev/sda
    modprobe scsi_debug zbc=managed dev_size_mb=16 zone_size_mb=2 zone_cap_mb="$4" zone_nr_conv=1 zone_max_open="$5" delay=0
    until [ -e $device ]; do sleep 0.1; done
  fi
  [ "$2" = to_device ] || { format_zonefs && mount -t zonefs -o errors=repair $device /mnt; } || exit 1
  play "$2" "$3" $(($3 + $5 + $6)) | awk '/start:/ { if (last[$2] == $0) next; last[$2] = $0 } { print }'
  [ "$2" = to_device ] || umount /mnt
  [ "$1" != null_blk ] || rmdir $config
}

mkdir /mnt
echo 16 >$TRACING/buffer_size_kb
for module in configfs sd_mod zonefs; do modprobe $module; done
mount -t configfs config /sys/kernel/config
echo 1 >$TRACING/events/block/block_rq_complete/enable
echo "Linux $(uname -r), recorded by e2e/kernel/record-zones"
record null_blk to_device 120 1 0 3
record null_blk to_device 100 1 2 4
record null_blk through_zonefs 120 1 2 3
record scsi_debug through_zonefs 80 2 2 0
