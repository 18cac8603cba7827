// The I2C and SPI masters of the STM32F1 and STM32F4, without DMA.
using System;
using Antmicro.Renode.Core;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    // RM0008, 26.6
    public sealed class Stm32I2c : Unit
    {
        public Stm32I2c(Bridge bridge, ulong address, GPIO events, GPIO errors) : base(bridge)
        {
            this.address = address;
            (onEvent, onError) = (LineLike(events), LineLike(errors));
            reachesDisplay = address switch
            {
                0x40005400 => HasClockOn("B6", "B8"),
                0x40005800 => HasClockOn("B10", "F1", "H4"),
                0x40005C00 => HasClockOn("A8", "H7"),
                _ => true
            };
        }

        public override void Reset()
        {
            isReading = isStopDue = false;
            base.Reset();
        }

        protected override uint Read(long offset)
        {
            if(offset == Data)
            {
                return isReading ? ReadI2c(Period) : 0;
            }
            if(offset == Status2 && (At(Status1) & Addressed) != 0)
            {
                At(Status1) = isReading ? Received | Finished : Empty;
            }
            return At(offset);
        }

        protected override void Write(long offset, uint value)
        {
            if(offset == Control1)
            {
                Control(value);
            }
            else if(offset == Data)
            {
                Send(value & 0xFF);
            }
            else if(offset != Status2)
            {
                At(offset) = offset == Status1 ? At(offset) & (value | 0xFF) : value;
            }
            if((At(Control2) & 0x800) != 0)
            {
                bridge.TellOnce(Report.Missing, "DMA:I2C by DMA");
            }
        }

        protected override void Update()
        {
            var events = Started | Addressed | Finished | ((At(Control2) & 0x400) != 0 ? Empty | Received : 0);
            onEvent((At(Control2) & 0x200) != 0 && (At(Status1) & events) != 0);
            onError((At(Control2) & 0x100) != 0 && (At(Status1) & Refused) != 0);
        }

        private uint Period
        {
            get
            {
                var control = At(ClockControl);
                var clocks = Math.Max(control & 0xFFF, 1) * ((control & 0x8000) == 0 ? 2u : (control & 0x4000) == 0 ? 3u : 25u);
                // CCR counts the bus's true clock (RM0008, 26.6.8). FREQ is only what the firmware believes.
                var hertz = bridge.HasClockControl ? (double)bridge.ClockHz / Clocks.BusDivider(bridge, address) : Math.Max(At(Control2) & 0x3F, 1) * 1e6;
                return (uint)Math.Min(Math.Ceiling(clocks * 1e9 / hertz), uint.MaxValue);
            }
        }

        // Firmware asks for the stop before it takes its last bytes, so a read's stop waits for the next start.
        private void Control(uint value)
        {
            const uint Start = 0x100, Stop = 0x200, SoftwareReset = 0x8000;
            if((value & SoftwareReset) != 0)
            {
                Reset();
            }
            At(Control1) = value & ~(Start | Stop);
            if((value & Stop) != 0 && At(Status2) != 0)
            {
                isStopDue = isReading;
                At(Status1) &= isReading ? ~0u : Refused;
                At(Status2) = 0;
                if(!isReading)
                {
                    StopI2c(Period);
                }
            }
            if((value & Start) != 0)
            {
                if(isStopDue)
                {
                    StopI2c(Period);
                }
                isReading = isStopDue = false;
                At(Status1) = Started;
                At(Status2) = MasterAndBusy;
            }
        }

        private void Send(uint value)
        {
            if((At(Status1) & Started) != 0)
            {
                var isAnswered = StartI2c(reachesDisplay, Period, value);
                isReading = isAnswered && value % 2 == 1;
                var transmits = isAnswered && !isReading;
                At(Status1) = !isAnswered ? Refused : transmits ? Addressed | Empty : Addressed;
                At(Status2) |= transmits ? Transmitter : 0;
            }
            else if((At(Status2) & Transmitter) != 0)
            {
                WriteI2c(Period, value);
                At(Status1) = Empty | Finished;
            }
        }

        private const long Control1 = 0x00, Control2 = 0x04, Data = 0x10, Status1 = 0x14, Status2 = 0x18, ClockControl = 0x1C;
        private const uint Started = 1, Addressed = 2, Finished = 4, Received = 0x40, Empty = 0x80, Refused = 0x400;
        private const uint MasterAndBusy = 3, Transmitter = 4;

        private readonly ulong address;
        private readonly Action<bool> onEvent, onError;
        private readonly bool reachesDisplay;
        private bool isReading, isStopDue;
    }

    // RM0008, 25.5
    public sealed class Stm32Spi : Unit
    {
        public Stm32Spi(Bridge bridge, ulong address, GPIO interrupt) : base(bridge)
        {
            this.address = address;
            request = LineLike(interrupt);
            reachesDisplay = address switch
            {
                0x40013000 => HasClockOn("A5", "B3"),
                0x40003800 => HasClockOn("B10", "B13", "I1"),
                0x40003C00 => HasClockOn("B3", "C10"),
                _ => true
            };
        }

        protected override uint Read(long offset)
        {
            if(offset == Data)
            {
                At(Status) = 0;
            }
            return offset == Status ? At(Status) | Empty : At(offset);
        }

        protected override void Write(long offset, uint value)
        {
            var control = offset == Control1 ? value : At(Control1);
            var isMaster = (control & EnabledMaster) == EnabledMaster;
            if(offset == Data && isMaster)
            {
                var period = 1e9 * Clocks.BusDivider(bridge, address) * (2 << (int)(control >> 3 & 7)) / bridge.ClockHz;
                At(Data) = ExchangeSpi(reachesDisplay, period, (control & 0x800) != 0 ? 16 : 8, control & 3, (control & 0x80) != 0, value);
                At(Status) = Received;
            }
            else if(offset != Data && offset != Status)
            {
                At(offset) = value;
            }
            if(offset == Control1 && reachesDisplay)
            {
                RestSpi((control & 2) != 0);
            }
            if(isMaster && ((At(Control2) & 3) != 0 || (control & 0x400) != 0 || (control & 0xC000) == 0x8000))
            {
                bridge.TellOnce(Report.Missing, "SPI:SPI by DMA, and SPI that only receives");
            }
        }

        protected override void Update() => request((At(Control2) & 0x80) != 0 || ((At(Control2) & 0x40) != 0 && At(Status) != 0));

        private const long Control1 = 0x00, Control2 = 0x04, Status = 0x08, Data = 0x0C;
        private const uint EnabledMaster = 0x44, Received = 1, Empty = 2;

        private readonly ulong address;
        private readonly bool reachesDisplay;
        private readonly Action<bool> request;
    }
}
