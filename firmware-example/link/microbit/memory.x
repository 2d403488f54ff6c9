/* The last 64 KiB of flash hold tables: see src/board/microbit.rs. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 192K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
