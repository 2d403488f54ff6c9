/* Prints three of the calls of grammars/modbus.lr, and leaves the others out. */
#include "modbus.h"

#define GRAMMAR(name) modbus_##name
#define STORAGE_COUNT MODBUS_STORAGE_COUNT
#include "echo.h"

void modbus_on_read_holding(void *context, uint8_t unit, uint16_t address, uint16_t count) {
  PRINT("read_holding(%d, %d, %d)", unit, address, count);
}

void modbus_on_write_coils(void *context, uint8_t unit, uint16_t address, uint16_t count,
                           const uint8_t *bits, size_t bytes) {
  PRINT("write_coils(%d, %d, %d, ", unit, address, count);
  LIST(bytes, "%d", bits[i]);
  PRINT(")");
}

void modbus_on_write_registers(void *context, uint8_t unit, uint16_t address, const uint16_t *values,
                               size_t count) {
  PRINT("write_registers(%d, %d, ", unit, address);
  LIST(count, "%d", values[i]);
  PRINT(")");
}
