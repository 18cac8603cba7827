// Renode's I2C and SPI units take no time, and hand over a whole message at its end. A display's verdict
// rests on that time, so these units take their places. Each holds the CPU while a byte is under way.
using System;
using System.Linq;
using Antmicro.Renode.Core;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Peripherals.I2C;
using Antmicro.Renode.Peripherals.SPI;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public static class Units
    {
        // A unit with some other device on it is left to Renode.
        public static void Attach(Bridge bridge)
        {
            foreach(var each in bridge.Bus.GetRegisteredPeripherals().ToList())
            {
                var old = each.Peripheral;
                var range = each.RegistrationPoint.Range;
                (old as Display)?.Attach(bridge);
                Unit unit = old switch
                {
                    STM32F4_I2C i2c => new Stm32I2c(bridge, range.StartAddress, i2c.EventInterrupt, i2c.ErrorInterrupt),
                    STM32SPI spi => new Stm32Spi(bridge, range.StartAddress, spi.IRQ),
                    NRF52840_I2C twi => new NrfSerial(bridge, twi.IRQ),
                    NRF52840_SPI spi => new NrfSerial(bridge, spi.IRQ),
                    _ => null
                };
                if(unit != null && !bridge.Machine.GetChildrenPeripherals(old).Any())
                {
                    bridge.Machine.UnregisterFromParent(old);
                    bridge.Bus.Register(unit, new BusRangeRegistration(range));
                }
            }
            var adc = bridge.Machine.GetPeripheralsOfType<Stm32F1Rcc>().Any() ? 0x40012400ul : 0x40012000ul;
            if(bridge.IsStm32 && bridge.Bus.WhatIsAt(adc) == null)
            {
                bridge.Bus.Register(new Stm32Adc(bridge), new BusRangeRegistration(adc, 0x400));
            }
        }
    }

    public abstract class Unit : IDoubleWordPeripheral, IWordPeripheral, IBytePeripheral
    {
        public virtual void Reset()
        {
            Array.Clear(registers);
            Update();
        }

        public uint ReadDoubleWord(long offset)
        {
            var value = Read(offset);
            Update();
            return value;
        }

        public void WriteDoubleWord(long offset, uint value)
        {
            Write(offset, value);
            Update();
        }

        public ushort ReadWord(long offset) => (ushort)ReadDoubleWord(offset);

        public void WriteWord(long offset, ushort value) => WriteDoubleWord(offset, value);

        public byte ReadByte(long offset) => (byte)ReadDoubleWord(offset);

        public void WriteByte(long offset, byte value) => WriteDoubleWord(offset, value);

        protected Unit(Bridge bridge) => this.bridge = bridge;

        protected abstract uint Read(long offset);

        protected abstract void Write(long offset, uint value);

        protected abstract void Update();

        protected ref uint At(long offset) => ref registers[offset / 4 % registers.Length];

        protected bool HasClockOn(params string[] pins) =>
            pins.Any(each => 32 * (each[0] - 'A') + int.Parse(each.Substring(1)) == bridge.Ports.ClockPin);

        // The old unit's connections go when it does, so their ends are kept.
        protected static Action<bool> LineLike(GPIO old)
        {
            var ends = old.Endpoints.ToList();
            var level = false;
            return high =>
            {
                if(level != high)
                {
                    level = high;
                    ends.ForEach(end => end.Receiver.OnGPIO(end.Number, high));
                }
            };
        }

        // An I2C byte is nine clocks, and a start condition takes one more.
        protected bool StartI2c(bool reachesDisplay, uint period, uint address) =>
            bridge.Ask(Report.I2cStart, After(10, period), period, address, reachesDisplay ? 1u : 0u).A != 0;

        protected void WriteI2c(uint period, uint value) => bridge.Tell(Report.I2cWrite, After(9, period), period, value & 0xFF);

        protected uint ReadI2c(uint period) => bridge.Ask(Report.I2cRead, After(9, period), period).A;

        protected void StopI2c(uint period) => bridge.Tell(Report.I2cStop, After(1, period));

        protected void RestSpi(bool clockHigh)
        {
            var clock = bridge.Ports.Of(bridge.Ports.ClockPin);
            clock?.SetByUnit(bridge.Ports.ClockPin, clockHigh);
            clock?.Publish(bridge.Now());
        }

        // SPI moves the display's pins edge by edge, so that a wrong mode or rate shows.
        protected uint ExchangeSpi(bool reachesDisplay, double period, int bits, uint mode, bool lowFirst, uint value)
        {
            var start = bridge.Occupy((long)Math.Ceiling(bits * period));
            var ports = bridge.Ports;
            var (clock, data, answer) = (ports.Of(ports.ClockPin), ports.Of(ports.DataPin), ports.Of(ports.AnswerPin));
            var (restsHigh, isLate) = ((mode & 2) != 0, (mode & 1) != 0);
            var received = 0u;
            for(var edge = 0; reachesDisplay && clock != null && edge <= 2 * bits; ++edge)
            {
                var when = start + (long)Math.Round(edge * period / 2);
                var count = (edge - (isLate ? 1 : 0)) / 2;
                var bit = lowFirst ? count : bits - 1 - count;
                var shifts = edge % 2 == (isLate ? 1 : 0);
                if(!shifts && edge > 0 && answer != null)
                {
                    received |= (answer.Sample(when) >> ports.AnswerPin % 32 & 1) << bit;
                }
                if(shifts && count < bits)
                {
                    data.SetByUnit(ports.DataPin, (value >> bit & 1) != 0);
                }
                clock.SetByUnit(ports.ClockPin, restsHigh != (edge % 2 == 1));
                clock.Publish(when);
                data.Publish(when);
            }
            return received;
        }

        protected readonly Bridge bridge;

        private long After(int clocks, uint period) => bridge.Occupy((long)clocks * period) + (long)clocks * period;

        private readonly uint[] registers = new uint[0x400];
    }
}
