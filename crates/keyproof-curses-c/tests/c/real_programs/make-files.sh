#!/bin/sh
# Makes the home folder that the programs run in: make-files.sh FOLDER SAMPLE
set -eu

mkdir -p "$1/work/docs/old" "$1/work/src" "$1/.config/htop" "$1/.config/ranger"
cp "$2" "$1/work/sample.txt"
cd "$1"

cat >.config/htop/htoprc <<'END'
fields=0 48 18 2 1
sort_key=0
left_meters=CPU Memory Swap
left_meter_modes=1 1 1
right_meters=LoadAverage Uptime
right_meter_modes=2 2
END
echo 'set display_free_space_in_status_bar false' >.config/ranger/rc.conf
printf 'set -g %s\n' 'mouse on' 'status-right right' 'automatic-rename off' 'assume-paste-time 0' >.tmux.conf
printf 'set mouse = yes\nset main-view-date = default\n' >.tigrc

cd work
export GIT_CONFIG_GLOBAL=/dev/null GIT_CONFIG_SYSTEM=/dev/null GIT_DIR="$PWD/.git"
unset GIT_INDEX_FILE GIT_WORK_TREE
git init -q -b main
for number in 1 2 3 4 5 6; do
    seq -f "int line_%g = $number; /* 日本語, café and a	tab */" $((number * 15)) >src/long.c
    seq $((number * number * 500)) >"docs/list-$number.txt"
    git add .
    GIT_AUTHOR_DATE="2020-01-0${number}T12:00Z" GIT_COMMITTER_DATE="2020-01-0${number}T12:00Z" \
        git -c user.name=Tester -c user.email=tester@example.com commit -q -m "Change number $number"
done
find .. -exec touch -t 202001020304 {} +
