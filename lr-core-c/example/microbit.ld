MEMORY {
  FLASH : ORIGIN = 0x00000000, LENGTH = 192K
  TABLE : ORIGIN = 0x00030000, LENGTH = 32K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(reset)

flashed_table = ORIGIN(TABLE);
flashed_table_end = ORIGIN(TABLE) + LENGTH(TABLE);

SECTIONS {
  .text : {
    LONG(ORIGIN(RAM) + LENGTH(RAM))
    KEEP(*(.vectors))
    *(.text*) *(.rodata*)
  } > FLASH
  .data : ALIGN(4) { data_start = .; *(.data*) data_end = .; } > RAM AT > FLASH
  data_source = LOADADDR(.data);
  .bss (NOLOAD) : { bss_start = .; *(.bss*) bss_end = .; } > RAM
  /DISCARD/ : { *(.ARM.exidx*) }
}
