package run

import (
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strconv"
	"strings"
)

// Limits are what the machine and the control groups of the process allow. They
// ignore what is free, so that runs repeat.
type Limits struct {
	Memory int64 // bytes
	CPUs   int   // the whole processors of a quota, at least 1
}

const (
	// assumedMemory holds where the system does not say.
	assumedMemory = 8 << 30
	// addressSpace is that of a 32-bit process.
	addressSpace = 2 << 30
)

// ReadLimits reads some small files under /proc and /sys.
func ReadLimits() Limits { return readLimits(os.DirFS("/")) }

func readLimits(root fs.FS) Limits {
	l := Limits{Memory: assumedMemory, CPUs: math.MaxInt32}
	if kB := numbers(root, "proc/meminfo"); len(kB) > 0 {
		l.Memory = kB[0] << 10
	}
	if strconv.IntSize == 32 {
		l.Memory = min(l.Memory, addressSpace)
	}
	for _, group := range controlGroups(root, "memory") {
		for _, file := range [...]string{"memory.max", "memory.high", "memory.limit_in_bytes"} {
			if limit := numbers(root, path.Join(group, file)); len(limit) > 0 {
				l.Memory = min(l.Memory, limit[0])
			}
		}
	}
	for _, group := range controlGroups(root, "cpu") {
		quota := numbers(root, path.Join(group, "cpu.max"))
		if len(quota) == 0 {
			quota = append(numbers(root, path.Join(group, "cpu.cfs_quota_us")), numbers(root, path.Join(group, "cpu.cfs_period_us"))...)
		}
		if len(quota) == 2 { // an unlimited one has only its period
			l.CPUs = int(min(int64(l.CPUs), max(quota[0]/quota[1], 1)))
		}
	}
	return l
}

// numbers returns the positive integers in a file, if it can be read.
func numbers(root fs.FS, file string) (found []int64) {
	text, _ := fs.ReadFile(root, file)
	for field := range strings.FieldsSeq(string(text)) {
		if n, err := strconv.ParseInt(field, 10, 64); err == nil && n > 0 {
			found = append(found, n)
		}
	}
	return found
}

// controlGroups returns the folders of the groups that hold the process, for one
// controller: its own and all above it, under either version of cgroups.
func controlGroups(root fs.FS, controller string) (folders []string) {
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	mounts, _ := fs.ReadFile(root, "proc/self/mountinfo")
	has := func(list string) bool { return slices.Contains(strings.Split(list, ","), controller) }
	for line := range strings.Lines(string(groups)) {
		entry := strings.SplitN(strings.TrimSuffix(line, "\n"), ":", 3) // hierarchy, controllers, group
		if len(entry) < 3 || entry[1] != "" && !has(entry[1]) {
			continue
		}
		for mount := range strings.Lines(string(mounts)) {
			before, after, _ := strings.Cut(strings.TrimSuffix(mount, "\n"), " - ")
			place, kind := strings.Split(before, " "), strings.Split(after, " ")
			if len(place) < 5 || len(kind) < 3 {
				continue
			}
			if entry[1] == "" && kind[0] == "cgroup2" || entry[1] != "" && kind[0] == "cgroup" && has(kind[2]) {
				folders = appendAncestors(folders, mountEscapes.Replace(place[4]), mountEscapes.Replace(place[3]), entry[2])
			}
		}
	}
	return folders
}

// mountEscapes undoes the escapes that the kernel makes in the paths of mountinfo.
var mountEscapes = strings.NewReplacer(`\040`, " ", `\011`, "\t", `\012`, "\n", `\134`, `\`)

// appendAncestors appends the folders from a group up to the top of a mount, which
// shows the group named top. A container may see nothing but that top.
//
// Both paths are from the root of a cgroup namespace, and start with /.. if they lie
// outside it. The limits of a top that is then not above the group are not the group's.
func appendAncestors(folders []string, mountPoint, top, group string) []string {
	below, within := strings.CutPrefix(group+"/", strings.TrimSuffix(top, "/")+"/")
	outside := func(group string) bool { return strings.HasPrefix(group+"/", "/../") }
	switch {
	case within && outside("/"+below):
		return folders
	case !within && (outside(group) || outside(top)) && path.Base(top) != "..":
		return folders
	case !within:
		below = ""
	}
	for below = path.Clean("/" + below); ; below = path.Dir(below) {
		folders = append(folders, strings.TrimPrefix(path.Join(mountPoint, below), "/"))
		if below == "/" {
			return folders
		}
	}
}
