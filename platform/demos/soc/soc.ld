/* The reference SoC's memory, for RV32 and Cortex-M alike. */
MEMORY {
  rom (rx) : ORIGIN = 0x00000000, LENGTH = 4M
  ram (rwx) : ORIGIN = 0x20000000, LENGTH = 4M
}
ENTRY(lcdvp_start)

SECTIONS {
  .text : { KEEP(*(.start)) *(.text .text.*) } > rom
  .rodata : { *(.rodata .rodata.* .srodata .srodata.*) . = ALIGN(4); } > rom
  .data : ALIGN(4) {
    lcdvp_data_start = .;
    *(.data .data.* .sdata .sdata.*)
    . = ALIGN(4);
    lcdvp_data_end = .;
  } > ram AT > rom
  .bss (NOLOAD) : {
    *(.bss .bss.* .sbss .sbss.* COMMON)
    . = ALIGN(4);
    lcdvp_bss_end = .;
  } > ram
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .eh_frame) }
}
lcdvp_data_image = LOADADDR(.data);
lcdvp_stack_top = ORIGIN(ram) + LENGTH(ram);
