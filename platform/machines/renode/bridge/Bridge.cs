// Runs one machine as lcdvp orders, and tells it what the firmware does, with the time and the place.
using System;
using System.Collections.Generic;
using System.Linq;
using System.Reflection;
using Antmicro.Renode.Core;
using Antmicro.Renode.Exceptions;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Peripherals.CPU;
using Antmicro.Renode.Peripherals.UART;
using Antmicro.Renode.Time;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    // Each machine has a time source of its own, since lcdvp's corners take turns. Renode lets it keep one only if that
    // is a sink of the emulation's, which never runs.
    public sealed class OwnTime : MasterTimeSource, ITimeSink
    {
        public TimeHandle TimeHandle { get; set; }

        // Unlike RunFor, this leaves the CPU's thread waiting for more time.
        public void RunUntil(TimeInterval end)
        {
            if(!isStarted)
            {
                ObtainStartedState();
                ObtainSourceActiveState();
                TimeDomainsManager.Instance.RegisterCurrentThread(() => new TimeStamp(ElapsedVirtualTime, Domain));
            }
            while(ElapsedVirtualTime < end)
            {
                WaitIfBlocked();
                InnerExecute(out _, end - ElapsedVirtualTime);
            }
        }
    }

    public sealed class Bridge
    {
        public Bridge(Link link)
        {
            this.link = link;
            Machine = new Machine { LocalTimeSource = time };
            sampler = new Sampler(this);
        }

        public Machine Machine { get; }

        public IBusController Bus => Machine.SystemBus;

        public uint ClockHz { get; private set; }

        public Ports Ports { get; } = new Ports();

        public uint[] AnalogInputs { get; } = new uint[32];

        // An STM32's fields PPRE1 and PPRE2, from bit 0.
        public uint Prescalers { get; set; }
        public bool HasClockControl { get; set; }

        public CpuWatch Watch { get; private set; }

        // After a fault, these stand for the registers of the code that made it.
        public (uint Stack, uint Link, uint Place)? FaultedAt { get; set; }

        public bool IsStm32 => Machine.GetPeripheralsOfType<Timers.STM32_Timer>().Any();

        public bool IsOnCpu => cpu != null && cpu.OnPossessedThread;

        public void Serve()
        {
            try
            {
                while(true)
                {
                    Obey(link.Receive());
                }
            }
            catch(Exception error)
            {
                link.SendText(Report.Refusal, 0, 0, error.Message);
                while(true)
                {
                    link.Receive();
                }
            }
        }

        // The time is in nanoseconds. It is never before the end of a transfer that is under way.
        public long Now() => Math.Max(CpuTime() + unskipped, busyUntil);

        // The width of the memory bus to the display, or 0 if there is none.
        public int BusBytes { get; private set; }

        // The CPU waits for a transfer, and the result is when that began. Renode skips only whole microseconds, so the
        // rest is added to the time of all that follows.
        public long Occupy(long nanoseconds)
        {
            var start = Now();
            busyUntil = start + nanoseconds;
            if(IsOnCpu)
            {
                var microseconds = Math.DivRem(unskipped + nanoseconds, 1000, out unskipped);
                if(microseconds > 0)
                {
                    cpu.SkipTime(TimeInterval.FromMicroseconds((ulong)microseconds));
                }
            }
            return start;
        }

        // Under a debugger each report is answered, so that the CPU can stop at the one that breaks a rule.
        public void Tell(Report what, long when, uint a = 0, uint b = 0, uint c = 0)
        {
            if(what == Report.PortChanged || what == Report.I2cStop || what == Report.BusWrite)
            {
                sampler.NoteAccess(when);
            }
            if(isDebugged)
            {
                Ask(what, when, a, b, c);
                return;
            }
            link.Send(what, when, SendStack(), a, b, c);
        }

        public Command Ask(Report what, long when, uint a = 0, uint b = 0, uint c = 0)
        {
            link.Send(what, when, SendStack(), a, b, c);
            var reply = link.Receive();
            mustHalt |= reply.C != 0;
            return reply;
        }

        public void TellOnce(Report what, string text)
        {
            if(told.Count < 16 && told.Add(text))
            {
                link.SendText(what, Now(), SendStack(), text);
            }
        }

        public void Fail(string cause)
        {
            link.SendText(Report.Fault, Now(), SendStack(), cause);
            while(true)
            {
                Obey(link.Receive(), isHalted: true);
            }
        }

        // Renode's clock leaves out the last instructions until they make whole nanoseconds: up to 20 at 168 MHz.
        private long CpuTime()
        {
            if(IsOnCpu)
            {
                cpu.SyncTime();
            }
            var uncounted = cpu == null ? 0 : (ulong)uncountedInstructions.GetValue(cpu) * 1000 / cpu.PerformanceInMips;
            return (long)(Machine.ClockSource.CurrentValue.TotalNanoseconds + uncounted);
        }

        private void Obey(Command command, bool isHalted = false)
        {
            var (order, a, b, c) = command;
            switch(order)
            {
            case Order.Load:
                Load(a, link.ReceiveBytes(b));
                break;
            case Order.Wire:
                Ports.Wire((int)a, b, c);
                break;
            case Order.WireSerial:
                Ports.WireSerial((int)a, (int)b, (int)c);
                break;
            case Order.Describe:
                (vectorTable, BusBytes) = (a, (int)b);
                break;
            case Order.Start:
                Start(a, b, c != 0);
                break;
            case Order.Run:
                RunUntil(a | (ulong)b << 32);
                break;
            case Order.Reset:
                Reset(isHalted);
                break;
            case Order.Drive:
                Ports.Drive((int)a, b, c);
                break;
            case Order.DriveAnalog:
                AnalogInputs[a] = b;
                break;
            case Order.Type:
                Type((byte)a);
                break;
            case Order.Digest:
                // A CPU that a transfer holds stays in one state, and yet goes on.
                digest = a == 0 ? Watch.Digest(isHeld: busyUntil + 100000 > CpuTime()) : digest >> 32;
                link.Send(Report.Answer, 0, 0, (uint)digest, 1, 0);
                break;
            case Order.CountArrivals:
                link.Send(Report.Answer, 0, 0, Watch.CountArrivals(a), 1, 0);
                break;
            default:
                Debug(command, isHalted);
                break;
            }
        }

        private void Debug(Command command, bool isHalted)
        {
            var (order, a, b, _) = command;
            var isMemory = Bus.FindMemory(a) != null;
            var number = a == 16 ? (int)CortexMRegisters.CPSR : (int)a;
            switch(order)
            {
            case Order.ReadRegister:
                link.Send(Report.Answer, 0, 0, (uint)cpu.GetRegister(number).RawValue, 1, 0);
                break;
            case Order.WriteRegister:
                cpu.SetRegister(number, b);
                break;
            case Order.ReadByte:
                link.Send(Report.Answer, 0, 0, isMemory ? Bus.ReadByte(a) : 0u, isMemory ? 1u : 0u, 0);
                break;
            case Order.WriteByte:
                if(isMemory)
                {
                    Bus.WriteByte(a, (byte)b);
                }
                link.Send(Report.Answer, 0, 0, 0, isMemory ? 1u : 0u, 0);
                break;
            case Order.ClearStops:
                breakpoints.Clear();
                isStepping = a != 0;
                hasMoved = isHalted;
                break;
            case Order.AddBreakpoint:
                breakpoints.Add(a);
                break;
            }
        }

        private void Load(uint address, byte[] bytes)
        {
            if(Bus.FindMemory(address) == null || Bus.FindMemory(address + (ulong)bytes.Length - 1) == null)
            {
                throw new ArgumentException($"the firmware has {bytes.Length} bytes at 0x{address:x8}, where the platform has no memory");
            }
            Bus.WriteBytes(bytes, address);
        }

        private void Start(uint clockHz, uint mips, bool debugged)
        {
            var all = Bus.GetCPUs().ToList();
            cpu = all.Count == 1 ? all[0] as CortexM : null;
            if(cpu == null)
            {
                throw new ArgumentException("the platform must have one CPU, and that a Cortex-M");
            }
            var isOnMemoryBus = BusBytes != 0;
            if(isOnMemoryBus != Machine.GetPeripheralsOfType<Display>().Any())
            {
                throw new ArgumentException(isOnMemoryBus
                    ? "it has no Lcdvp.Display on its memory bus, so give the display's wiring with --pins, or --backpack"
                    : "it has an Lcdvp.Display on its memory bus, so --pins takes only reset, irq and bl");
            }
            ClockHz = clockHz;
            cpu.PerformanceInMips = mips;
            // In a longer block, all instructions would have one time.
            cpu.MaximumBlockSize = 1;
            Ports.Attach(this);
            Clocks.Attach(this);
            Units.Attach(this);
            foreach(var uart in Machine.GetPeripheralsOfType<IUART>())
            {
                uart.CharReceived += value =>
                {
                    console = uart;
                    Tell(Report.UartSent, Now(), value);
                };
            }
            Machine.MachineReset += _ => AfterReset();
            Boot();
            Watch = new CpuWatch(this, cpu);
            Watch.WatchFaults(vectorTable);
            isDebugged = debugged;
            if(debugged)
            {
                cpu.SetHookAtBlockBegin((address, _) => BeforeInstruction((uint)address));
            }
            Machine.Start();
            sampler.NoteAccess(0);
            link.Send(Report.Done, 0, (uint)cpu.PC.RawValue, 0, 0, 0);
        }

        private void Boot()
        {
            cpu.VectorTableOffset = vectorTable;
            cpu.SP = Bus.ReadDoubleWord(vectorTable);
            cpu.PC = Bus.ReadDoubleWord(vectorTable + 4);
        }

        private void Reset(bool isHalted)
        {
            isResetOnOrder = true;
            if(isHalted)
            {
                Machine.RequestReset();
                return;
            }
            Machine.Reset();
        }

        private void AfterReset()
        {
            if(!isResetOnOrder)
            {
                Tell(Report.Restarted, Now());
            }
            isResetOnOrder = false;
            Boot();
            Ports.Reset();
        }

        private void RunUntil(ulong nanoseconds)
        {
            time.RunUntil(TimeInterval.FromNanoseconds(nanoseconds));
            var handler = Watch.EndRun();
            link.Send(Report.Done, (long)nanoseconds, SendStack(), handler, 0, 0);
        }

        // The CPU halts by waiting here, in the middle of its run.
        private void BeforeInstruction(uint address)
        {
            var halts = mustHalt || (isStepping && hasMoved) || breakpoints.Contains(address);
            hasMoved = true;
            if(!halts)
            {
                return;
            }
            link.Send(Report.Halted, Now(), SendStack(), mustHalt ? 0u : 1u, 0, 0);
            mustHalt = false;
            for(var next = link.Receive(); next.Order != Order.Run; next = link.Receive())
            {
                Obey(next, isHalted: true);
            }
        }

        // Input goes to the UART that last printed, or to all until one has.
        private void Type(byte value)
        {
            foreach(var uart in console != null ? new[] { console } : Machine.GetPeripheralsOfType<IUART>())
            {
                uart.WriteChar(value);
            }
        }

        // lcdvp finds the callers in the top of the stack. The result is the program counter.
        private uint SendStack()
        {
            var (pointer, linkRegister, place) = FaultedAt ?? ((uint)cpu.SP.RawValue, (uint)cpu.LR.RawValue, (uint)cpu.PC.RawValue);
            if(stackMemory == null || !stackMemory.RegistrationPoint.Range.Contains(pointer))
            {
                stackMemory = Bus.FindMemory(pointer);
            }
            var count = 0;
            if(stackMemory != null)
            {
                var range = stackMemory.RegistrationPoint.Range;
                count = (int)Math.Min((ulong)stack.Length, range.EndAddress + 1 - pointer);
                stackMemory.Peripheral.ReadBytes((long)(pointer - range.StartAddress), count, stack, 0);
            }
            link.Send(Report.Stack, 0, 0, pointer, linkRegister, (uint)cpu.GetRegister(7).RawValue, stack.AsSpan(0, count));
            return place;
        }

        private readonly FieldInfo uncountedInstructions = typeof(BaseCPU).GetField("executedResiduum", BindingFlags.Instance | BindingFlags.NonPublic)
            ?? throw new RecoverableException("lcdvp needs Renode 1.16");
        private readonly Link link;
        private readonly Sampler sampler;
        private readonly OwnTime time = new OwnTime { Quantum = TimeInterval.FromMilliseconds(2), AdvanceImmediately = true };
        private readonly HashSet<string> told = new HashSet<string>();
        private readonly HashSet<uint> breakpoints = new HashSet<uint>();
        private readonly byte[] stack = new byte[512];
        private IBusRegistered<Memory.MappedMemory> stackMemory;
        private CortexM cpu;
        private IUART console;
        private ulong digest;
        private uint vectorTable;
        private long busyUntil, unskipped;
        private bool isDebugged, isStepping, hasMoved, mustHalt, isResetOnOrder;
    }
}
