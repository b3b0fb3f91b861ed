package team

import (
	"bytes"
	"syscall"
	"time"
	"unsafe"
)

var statPath = []byte("/proc/stat\x00")

// stolenTime returns how long the host of a virtual machine has kept its cores
// waiting, all told, or 0. It opens the file itself, since os would allocate.
func stolenTime() time.Duration {
	fd, _, errno := syscall.Syscall6(syscall.SYS_OPENAT, 0, uintptr(unsafe.Pointer(&statPath[0])), syscall.O_RDONLY|syscall.O_CLOEXEC, 0, 0, 0)
	if errno != 0 {
		return 0
	}
	defer syscall.Close(int(fd))
	var text [256]byte
	syscall.Syscall(syscall.SYS_READ, fd, uintptr(unsafe.Pointer(&text[0])), uintptr(len(text))) // a failure leaves no digits
	return parseStolen(text[:])
}

// parseStolen reads the eighth number of the first line.
func parseStolen(text []byte) (stolen time.Duration) {
	const field, tick = 8, 10 * time.Millisecond
	text, _, _ = bytes.Cut(text, []byte("\n"))
	numbers, inNumber := 0, false
	for _, c := range text {
		isDigit := '0' <= c && c <= '9'
		if isDigit && !inNumber {
			numbers++
		}
		if inNumber = isDigit; isDigit && numbers == field {
			stolen = 10*stolen + time.Duration(c-'0')*tick
		}
	}
	return stolen
}
