# Draws some traces of a VCD in picoseconds as SVG, one lane each.
# `lanes` lists them as NAME:BOTTOM:TOP, with commas between.
function from_binary(bits,    value, at) {
  for (at = 1; at <= length(bits); ++at) value = 2 * value + substr(bits, at, 1)
  return value
}

function x_of(ms) { return int(10 * (left + width * ms / end_ms)) / 10 }

function change(code, value,    lane, y) {
  if (!(code in lane_of_code)) return
  lane = lane_of_code[code]
  y = int(lane * pitch - 40 * (value - bottom[lane]) / (top[lane] - bottom[lane]))
  path[lane] = path[lane] (path[lane] == "" ? "M" left " " y : "H" x_of(now) "V" y)
}

BEGIN {
  left = 70; width = 700; pitch = 56
  count = split(lanes, each, ",")
  for (lane = 1; lane <= count; ++lane) {
    split(each[lane], part, ":")
    name[lane] = part[1]; bottom[lane] = part[2]; top[lane] = part[3]
    lane_of_name[part[1]] = lane
  }
}

$1 == "$var" && $5 in lane_of_name { lane_of_code[$4] = lane_of_name[$5] }
/^#/ { now = substr($1, 2) / 1e9 }
/^r/ { change($2, substr($1, 2)) }
/^b/ { change($2, from_binary(substr($1, 2))) }
/^[01]/ { change(substr($1, 2), substr($1, 1, 1)) }

END {
  height = count * pitch + 30
  printf "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' font-family='sans-serif' font-size='13'>\n", left + width + 30, height
  print "<rect width='100%' height='100%' fill='white'/>"
  for (ms = 0; ms <= end_ms; ms += 40) {
    printf "<path d='M%s 8V%d' stroke='#ddd'/><text x='%s' y='%d' text-anchor='middle'>%d ms</text>\n", x_of(ms), height - 24, x_of(ms), height - 8, ms
  }
  for (lane = 1; lane <= count; ++lane) {
    printf "<text x='8' y='%d'>%s</text>", lane * pitch - 15, name[lane]
    printf "<path d='%sH%d' fill='none' stroke='#1a5fb4' stroke-width='1.5'/>\n", path[lane], left + width
  }
  print "</svg>"
}
