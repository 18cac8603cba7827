// The commands that lcdvp's script gives Renode's monitor, and what it takes from Renode's log.
using System.Collections.Generic;
using System.IO;
using System.Linq;
using System.Text.RegularExpressions;
using System.Threading;
using Antmicro.Renode.Core;
using Antmicro.Renode.Exceptions;
using Antmicro.Renode.Logging;
using Antmicro.Renode.Peripherals.Bus;
using Antmicro.Renode.Utilities;

namespace Antmicro.Renode.Peripherals.Lcdvp
{
    public static class Commands
    {
        public static void LcdvpMachine(this Emulation emulation, string name, int descriptor)
        {
            bridges.Add(new Bridge(new Link(descriptor)));
            emulation.AddMachine(bridges.Last().Machine, name);
        }

        public static void LcdvpCopyPlatform(this Emulation emulation, string fileWithName, string copy)
        {
            CopyPlatform(File.ReadAllText(fileWithName), copy);
        }

        // Copies a platform and all that it uses to `copy`, with no download left in any of them.
        private static void CopyPlatform(string file, string copy)
        {
            if(copy.Count(each => each == '.') > 20)
            {
                throw new RecoverableException($"{file} uses itself");
            }
            var text = Regex.Replace(File.ReadAllText(file), @"ApplySVD\s+@?""?https?://\S+", "LcdvpSkipDownload");
            var address = Regex.Match(Regex.Replace(text, @"(?m)(^|\s)//.*|(?s)/\*.*?\*/", ""), @"(?i)\b(https?|ftp)://[^\s""]+");
            if(address.Success)
            {
                throw new RecoverableException($"{file} would download {address.Value}; save that beside it, and name the copy");
            }
            var count = 0;
            File.WriteAllText(copy, Regex.Replace(text, @"(?m)^(\s*using\s+)""([^""]+)""", found =>
            {
                var name = found.Groups[2].Value;
                var used = new[] { Path.GetDirectoryName(file), Directory.GetCurrentDirectory(), Misc.GetRootDirectory() }
                    .Select(folder => Path.Combine(folder, name)).FirstOrDefault(File.Exists);
                var next = $"{copy}.{++count}";
                CopyPlatform(used ?? throw new RecoverableException($"{file} uses {name}, which is not to be found"), next);
                return $"{found.Groups[1].Value}\"{next}\"";
            }));
        }

        public static void LcdvpSkipDownload(this IBusController bus)
        {
        }

        // The monitor never gets past this command.
        public static void LcdvpServe(this Emulation emulation)
        {
            emulation.SetSeed(1);
            emulation.CurrentLogger.SynchronousLogging = true;
            Logger.AddBackend(new LogReader(), "lcdvp");
            foreach(var bridge in bridges)
            {
                new Thread(bridge.Serve).Start();
            }
            Thread.Sleep(Timeout.Infinite);
        }

        private static readonly List<Bridge> bridges = new List<Bridge>();

        // Renode tells only its log of an access to nothing, and of a CPU that cannot go on.
        private sealed class LogReader : LoggerBackend
        {
            public override void Log(LogEntry entry)
            {
                var bridge = entry.Type >= LogLevel.Warning ? bridges.Find(each => each.IsOnCpu) : null;
                if(bridge == null)
                {
                    return;
                }
                var missing = Regex.Match(entry.Message, "non existing peripheral at 0x([0-9A-Fa-f]+)");
                if(missing.Success)
                {
                    bridge.TellOnce(Report.Missing, UnitNames.Describe(bridge, System.Convert.ToUInt64(missing.Groups[1].Value, 16)));
                }
                else if(entry.Message.StartsWith("CPU abort"))
                {
                    bridge.Fail(entry.Message.Split(": ", 2).Last().TrimEnd('.', '\n'));
                }
            }
        }
    }
}
