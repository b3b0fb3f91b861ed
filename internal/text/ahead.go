package text

import (
	"io"
	"sync"
)

const (
	// AheadAfter is the size from which an input repays a goroutine and its buffers.
	AheadAfter  = 2 << 20
	AheadBlock  = 256 << 10
	aheadBlocks = 12
)

// An aheadReader reads from src directly at first, and through a goroutine that
// runs ahead of its caller once the input has proved large.
type aheadReader struct {
	src    io.Reader
	direct int // bytes read before the goroutine started

	current block
	unread  []byte // what is left of current
	full    chan block
	free    chan []byte
	quit    chan struct{}
	running sync.WaitGroup
}

type block struct {
	data []byte
	err  error
}

func (a *aheadReader) Read(p []byte) (int, error) {
	if a.direct < AheadAfter {
		n, err := a.src.Read(p)
		a.direct += n
		return n, err
	}
	if a.full == nil {
		a.start()
	}
	for len(a.unread) == 0 {
		if a.current.err != nil {
			return 0, a.current.err
		}
		if a.current.data != nil {
			a.free <- a.current.data
		}
		a.current = <-a.full
		a.unread = a.current.data
	}
	n := copy(p, a.unread)
	a.unread = a.unread[n:]
	return n, nil
}

func (a *aheadReader) start() {
	// Each channel has room for every block, so no send waits.
	a.full, a.free = make(chan block, aheadBlocks), make(chan []byte, aheadBlocks)
	a.quit = make(chan struct{})
	for range aheadBlocks {
		a.free <- make([]byte, AheadBlock)
	}
	a.running.Go(func() {
		for {
			select {
			case <-a.quit:
				return
			case data := <-a.free:
				n, err := readChunk(a.src, data)
				a.full <- (block{data[:n], err})
				if err != nil {
					return
				}
			}
		}
	})
}

// stop returns once the goroutine, if there is one, has ended.
func (a *aheadReader) stop() {
	if a.quit != nil {
		close(a.quit)
		a.running.Wait()
	}
}
