/* The last 32 KiB of flash are the slots: see src/main.rs. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 992K
  RAM   : ORIGIN = 0x20000000, LENGTH = 256K
}
