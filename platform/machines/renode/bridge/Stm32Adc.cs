// An STM32F1's or STM32F4's ADC, which converts one channel at a time, at once (RM0008, 11.12; RM0090, 13.13).
namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public sealed class Stm32Adc : Unit
    {
        public Stm32Adc(Bridge bridge) : base(bridge)
        {
        }

        protected override uint Read(long offset)
        {
            if(offset == Data)
            {
                At(Status) &= (At(Control2) & Continuous) != 0 ? ~0u : ~Converted;
                var bits = 12 - 2 * (int)(At(Control1) >> 24 & 3);
                var result = bridge.AnalogInputs[At(Sequence3) & 0x1F] >> 12 - bits;
                return (At(Control2) & AlignsLeft) != 0 ? result << 16 - bits : result;
            }
            return At(offset);
        }

        // Calibration and a start by software end as they begin. The STM32F1 also starts when it is turned on again.
        protected override void Write(long offset, uint value)
        {
            const uint On = 1, Calibrate = 0xC, Start = 0x40400000, Started = 0x10;
            if(offset == Control2 && (value & On) != 0 && ((value & Start) != 0 || value == At(Control2)))
            {
                At(Status) |= Started | Converted;
            }
            At(offset) = offset == Status ? At(Status) & value : offset == Control2 ? value & ~(Calibrate | Start) : value;
            if((At(Control2) & 0x100) != 0 || (At(Control1) & 0x20) != 0 || At(Sequence1) >> 20 != 0)
            {
                bridge.TellOnce(Report.Missing, "ADC1:an ADC that scans, interrupts or uses DMA");
            }
        }

        protected override void Update()
        {
        }

        private const long Status = 0x00, Control1 = 0x04, Control2 = 0x08, Sequence1 = 0x2C, Sequence3 = 0x34, Data = 0x4C;
        private const uint Converted = 2, Continuous = 2, AlignsLeft = 0x800;
    }
}
