package team

import "time"

// What a short job gains depends on where the system has put the threads. Cores
// that share no cache pass data several times more slowly, and two threads of
// one core compete for it. So the team times a round trip to its first helper
// now and then, and shares less if that is long. It also lets a badly placed
// helper sleep for a moment, since Linux tends to wake a thread near the one
// that wakes it, on a virtual machine's host too. No result depends on any of this.
//
// Work is in about nanoseconds.
const (
	// nearShare is the least work that repays handing it to a neighbouring core,
	// and tripsPerShare the same for any core, in round trips.
	nearShare, tripsPerShare = 4000, 40
	// A round trip to another core with the same last cache lies between these.
	shortTrip, longTrip = 90 * time.Nanosecond, 350 * time.Nanosecond
	// surveyEvery is the work between two surveys, and restWork the length of a rest.
	// A sleeping helper is woken, and surveyed after wakeWork.
	surveyEvery, restWork, wakeWork = 2e6, 1e6, 2e5
	// A rest that does not help doubles the surveys until the next, up to mostPatience.
	mostPatience = 256

	trips     = 8       // in a survey
	echoSpins = 1 << 14 // after which the helper is taken not to be running
	rest      = -1      // the ping that sends it to sleep
)

type distance struct {
	leastShare       float64
	due              float64 // the work until the next survey
	resting          bool
	waited, patience int // surveys since the last rest, and before the next
}

// Shares returns how many goroutines are worth giving a share of so much work.
// The answer varies, so the results of the job must not depend on its cut.
func (t *Team) Shares(work float64) int {
	if t.Size() == 1 || work < 2*nearShare {
		return 1
	}
	if work < restWork {
		if t.due -= work; t.due < 0 {
			t.survey()
		}
		if t.resting {
			return 1
		}
	}
	return int(max(min(work/t.leastShare, float64(t.size)), 1))
}

func (t *Team) survey() {
	t.due, t.resting = surveyEvery, false
	trip, ok := t.roundTrip()
	if !ok {
		t.due = wakeWork
		t.rouse(min(int(t.sleepers.Load()), 1))
		return
	}
	t.leastShare = max(nearShare, tripsPerShare*float64(trip))
	if shortTrip <= trip && trip <= longTrip {
		t.patience = 0
	} else if t.waited++; t.waited > t.patience {
		t.ping.Store(rest)
		t.due, t.resting = restWork, true
		t.waited, t.patience = 0, min(2*t.patience+1, mostPatience)
	}
}

// roundTrip times the first helper's echo, if it is awake.
func (t *Team) roundTrip() (trip time.Duration, ok bool) {
	if !t.started || !t.hears(0) {
		return 0, false
	}
	began := time.Now()
	for k := range int32(trips) {
		if !t.hears(1 + k) {
			return 0, false
		}
	}
	return time.Since(began) / trips, true
}

func (t *Team) hears(ping int32) bool {
	t.ping.Store(ping)
	for range echoSpins {
		if t.echo.Load() == ping {
			return true
		}
	}
	return false
}
