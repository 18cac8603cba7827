// Makes SysTick, the STM32's timers and the cycle counter follow --clock.
using System.Linq;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Peripherals.IRQControllers;
using Antmicro.Renode.Peripherals.Miscellaneous;
using Antmicro.Renode.Peripherals.Timers;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public static class Clocks
    {
        public static void Attach(Bridge bridge)
        {
            foreach(var nvic in bridge.Machine.GetPeripheralsOfType<NVIC>())
            {
                FollowSysTick(bridge, nvic, bridge.IsStm32 ? 8u : 1u);
            }
            if(bridge.Bus.WhatIsAt(CycleCounterAddress) == null)
            {
                bridge.Bus.Register(new DWT(bridge.Machine, bridge.ClockHz), new BusRangeRegistration(CycleCounterAddress, 0x1000));
            }
            SetTimers(bridge, 0);
            foreach(var rcc in bridge.Machine.GetPeripheralsOfType<IBusPeripheral>().Where(each => each is STM32F4_RCC || each is Stm32F1Rcc).ToList())
            {
                bridge.HasClockControl = true;
                var isF1 = rcc is Stm32F1Rcc;
                bridge.Bus.SetHookBeforePeripheralWrite<uint>(rcc, (value, offset) =>
                {
                    if(offset == (isF1 ? 4 : 8))
                    {
                        SetTimers(bridge, value >> (isF1 ? 8 : 10));
                    }
                    return value;
                });
            }
            bridge.Machine.MachineReset += _ => SetTimers(bridge, 0);
        }

        // An STM32's second peripheral bus starts at this address.
        public static uint BusDivider(Bridge bridge, ulong address)
        {
            var field = bridge.Prescalers >> (address >= 0x40010000 ? 3 : 0) & 7;
            return field < 4 ? 1u : 2u << (int)(field - 4);
        }

        // With CLKSOURCE at 0, an STM32's SysTick counts an eighth of the clock.
        private static void FollowSysTick(Bridge bridge, NVIC nvic, uint referenceDivider)
        {
            const long Control = 0x10, VectorTableOffset = 0xD08;
            const uint ClockSource = 4;
            var source = 0u;
            nvic.Frequency = bridge.ClockHz;
            bridge.Bus.SetHookBeforePeripheralWrite<uint>(nvic, (value, offset) =>
            {
                if(offset == Control)
                {
                    source = value & ClockSource;
                    nvic.Frequency = bridge.ClockHz / (source != 0 ? 1 : referenceDivider);
                }
                // A peripheral has room for only one such hook.
                if(offset == VectorTableOffset)
                {
                    bridge.Watch.WatchFaults(value);
                }
                return value;
            });
            bridge.Bus.SetHookAfterPeripheralRead<uint>(nvic, (value, offset) => offset == Control ? (value & ~ClockSource) | source : value);
        }

        // A timer on a divided bus runs at twice that bus's clock.
        private static void SetTimers(Bridge bridge, uint prescalers)
        {
            bridge.Prescalers = prescalers;
            foreach(var each in bridge.Bus.GetRegisteredPeripherals().Where(each => each.Peripheral is STM32_Timer))
            {
                var divider = BusDivider(bridge, each.RegistrationPoint.Range.StartAddress);
                ((STM32_Timer)each.Peripheral).Frequency = bridge.ClockHz / (divider == 1 ? 1 : divider / 2);
            }
        }

        private const ulong CycleCounterAddress = 0xE0001000;
    }

    // The STM32F1's clock control, whose oscillators are ready as soon as they are on (RM0008, 7.3).
    [AllowedTranslations(AllowedTranslation.ByteToDoubleWord | AllowedTranslation.WordToDoubleWord)]
    public sealed class Stm32F1Rcc : IDoubleWordPeripheral, IKnownSize
    {
        public Stm32F1Rcc() => Reset();

        public long Size => 0x400;

        public void Reset()
        {
            registers = new uint[Size / 4];
            registers[0] = 0x83;
        }

        public uint ReadDoubleWord(long offset) => registers[offset / 4];

        public void WriteDoubleWord(long offset, uint value)
        {
            var switches = offset switch { 0x00 => 0x01010001u, 0x04 => 3u, 0x20 or 0x24 => 1u, _ => 0u };
            var shift = offset == 0x04 ? 2 : 1;
            registers[offset / 4] = (value & ~(switches << shift)) | (value & switches) << shift;
        }

        private uint[] registers;
    }
}
