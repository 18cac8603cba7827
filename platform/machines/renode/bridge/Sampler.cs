// Tells lcdvp where the CPU is in the pauses after it has reached the display, so that a wait can be named.
using System;
using Antmicro.Renode.Time;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public sealed class Sampler
    {
        public Sampler(Bridge bridge) => this.bridge = bridge;

        // Each sample costs as much as thousands of instructions, so after the start only long pauses get any.
        public void NoteAccess(long now)
        {
            lastAccess = now;
            var first = ++accesses < FinelySampledAccesses ? FirstFineSample : FirstCoarseSample;
            if(due > now + 2 * first)
            {
                Plan(now, first);
            }
        }

        private void Plan(long now, long delay)
        {
            var own = due = now + delay;
            bridge.Machine.ScheduleAction(TimeInterval.FromNanoseconds((ulong)delay), _ => Sample(own));
        }

        private void Sample(long planned)
        {
            if(planned != due)
            {
                return;
            }
            due = long.MaxValue;
            var now = bridge.Now();
            var quiet = now - lastAccess;
            var first = accesses < FinelySampledAccesses ? FirstFineSample : FirstCoarseSample;
            if(quiet >= first / 2)
            {
                bridge.Tell(Report.PassedBy, now);
            }
            if(quiet < LongestPause)
            {
                Plan(now, Math.Max(first, quiet / 2));
            }
        }

        private const int FinelySampledAccesses = 3000;
        private const long FirstFineSample = 5_000, FirstCoarseSample = 300_000, LongestPause = 10_000_000;

        private readonly Bridge bridge;
        private long accesses, lastAccess, due = long.MaxValue;
    }
}
