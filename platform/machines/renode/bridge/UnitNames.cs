// Names the unit at an address where Renode has none.
using System.Linq;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public static class UnitNames
    {
        // The result is the text of a Report.Missing. A unit that has no name here goes by its address.
        public static string Describe(Bridge bridge, ulong address)
        {
            var isF1 = bridge.Machine.GetPeripheralsOfType<Stm32F1Rcc>().Any();
            var isNrf = bridge.Machine.GetPeripheralsOfType<Timers.NRF52840_Timer>().Any();
            var block = address & (isNrf ? ~0xFFFul : ~0x3FFul);
            var name = isNrf ? OfNrf52840(block) : !bridge.IsStm32 ? null : (isF1 ? OfStm32F1(block) : OfStm32F4(block)) ?? OfAnyStm32(block);
            return name != null ? $"{name}:{name}, at 0x{block:x8}, which reads as 0" : $"{block:X8}:whatever is at 0x{block:x8}, which reads as 0";
        }

        private static string OfAnyStm32(ulong block) => block switch
        {
            0x40002800 => "RTC",
            0x40002C00 => "WWDG",
            0x40003C00 => "SPI3",
            0x40006400 => "CAN1",
            0x40007400 => "DAC",
            _ => null
        };

        private static string OfStm32F1(ulong block) => block switch
        {
            0x40006C00 => "BKP",
            0x40012800 => "ADC2",
            0x40013C00 => "ADC3",
            0x40018000 => "SDIO",
            0x40020000 => "DMA1",
            0x40020400 => "DMA2",
            0x40023000 => "CRC",
            _ => null
        };

        private static string OfStm32F4(ulong block) => block switch
        {
            0x40011400 => "USART6",
            0x40012C00 => "SDIO",
            0x40013800 => "SYSCFG",
            >= 0x50000000 and < 0x50040000 => "OTG_FS",
            _ => null
        };

        private static string OfNrf52840(ulong block) => block switch
        {
            0x10000000 => "FICR",
            0x10001000 => "UICR",
            0x40005000 => "NFCT",
            0x40007000 => "SAADC",
            0x4000C000 => "TEMP",
            0x40012000 => "QDEC",
            0x40013000 => "COMP",
            0x4001C000 => "PWM0",
            0x4001E000 => "NVMC",
            0x40021000 => "PWM1",
            0x40022000 => "PWM2",
            0x40027000 => "USBD",
            0x40029000 => "QSPI",
            0x4002D000 => "PWM3",
            _ => null
        };
    }
}
