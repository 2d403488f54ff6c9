/* The last 65 KiB of flash hold a key and tables: see src/board/microbit.rs. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 191K
  RAM   : ORIGIN = 0x20000000, LENGTH = 16K
}
