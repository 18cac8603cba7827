// The C example asks for no report, so it is linked with --wrap=lcdvp_close to write one.
#include <lcdvp/lcdvp.h>
#include <stdio.h>

// NOLINTBEGIN(bugprone-reserved-identifier,readability-identifier-naming): the linker's names
void __real_lcdvp_close(lcdvp_device* lcd);

void __wrap_lcdvp_close(lcdvp_device* lcd) {
  FILE* file = fopen("report.json", "w");
  if (file != NULL) {
    fputs(lcdvp_report(lcd, LCDVP_MS, "json"), file);
    fclose(file);
  }
  __real_lcdvp_close(lcd);
}
// NOLINTEND(bugprone-reserved-identifier,readability-identifier-naming)
