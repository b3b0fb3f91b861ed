package run

import (
	"math"
	"testing"
	"testing/fstest"
)

func TestLimitsFollowNestedGroups(t *testing.T) {
	const (
		unified = "30 24 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw\n"
		split   = "31 24 0:27 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n" +
			"32 24 0:28 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"
		noQuota = math.MaxInt32
	)
	mountOf := func(top string) string { return "30 24 0:26 " + top + " /sys/fs/cgroup rw - cgroup2 none rw\n" }
	for name, c := range map[string]struct {
		groups, mounts string
		files          map[string]string // under /sys/fs/cgroup
		want           Limits
	}{
		"no groups": {want: Limits{1 << 30, noQuota}},
		"systemd, with the limit on a parent": {"0::/user.slice/job.scope\n", unified, map[string]string{
			"user.slice/memory.max": "1000000\n", "user.slice/job.scope/memory.max": "max\n", "other.slice/memory.max": "5\n",
			"user.slice/cpu.max": "max 100000\n", "user.slice/job.scope/cpu.max": "150000 100000\n",
		}, Limits{1000000, 1}},
		"Slurm under version 1": {"4:memory:/slurm/job_7/step_0\n3:cpu,cpuacct:/slurm/job_7\n0::/\n", split, map[string]string{
			"memory/memory.limit_in_bytes": "9223372036854771712\n", "memory/slurm/job_7/memory.limit_in_bytes": "2000000\n",
			"cpu,cpuacct/cpu.cfs_quota_us": "-1\n", "cpu,cpuacct/cpu.cfs_period_us": "100000\n",
			"cpu,cpuacct/slurm/cpu.cfs_quota_us": "350000\n", "cpu,cpuacct/slurm/cpu.cfs_period_us": "100000\n",
		}, Limits{2000000, 3}},
		"a container that sees only its own group": {"0::/docker/abc/inner\n", "30 24 0:26 /docker/abc /sys/fs/cgroup ro - cgroup2 none rw\n", map[string]string{
			"memory.max": "3000000\n", "inner/memory.high": "2500000\n", "cpu.max": "50000 100000\n",
		}, Limits{2500000, 1}},
		"escapes in mountinfo": {"0::/a\\x2db c/job \n", `30 24 0:26 /a\134x2db\040c /sys/fs/cgroup/my\040groups\134040 rw - cgroup2 none rw`, map[string]string{
			`my groups\040/job /memory.max`: "4000000\n", `my groups\040/cpu.max`: "200000 100000\n",
		}, Limits{4000000, 2}},
		"a group outside the namespace": {"0::/../job\n", unified, map[string]string{
			"memory.max": "5\n", "job/memory.max": "6\n",
		}, Limits{1 << 30, noQuota}},
		"and a mount that shows it": {"0::/../job\n", mountOf("/.."), map[string]string{
			"cpu.max": "200000 100000\n", "job/memory.max": "6\n",
		}, Limits{6, 2}},
		"and a mount from further up": {"0::/../job\n", mountOf("/../.."), map[string]string{
			"memory.max": "7\n", "job/memory.max": "6\n",
		}, Limits{7, noQuota}},
		"and a mount of another": {"0::/../job\n", mountOf("/../other"), map[string]string{
			"memory.max": "5\n",
		}, Limits{1 << 30, noQuota}},
	} {
		root := fstest.MapFS{
			"proc/meminfo":        {Data: []byte("MemTotal: 1048576 kB\nMemFree: 7 kB\n")},
			"proc/self/cgroup":    {Data: []byte(c.groups)},
			"proc/self/mountinfo": {Data: []byte(c.mounts)},
		}
		for file, text := range c.files {
			root["sys/fs/cgroup/"+file] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := readLimits(root); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}
