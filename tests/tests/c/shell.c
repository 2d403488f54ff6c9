/* Prints each call of grammars/shell.lr. */
#include "shell.h"

#define GRAMMAR(name) shell_##name
#define STORAGE_COUNT SHELL_STORAGE_COUNT
#include "echo.h"

#define ADDRESS(bytes) bytes[0], bytes[1], bytes[2], bytes[3]

static void print_last_text(void *context, const lr_text *text) {
  if (text) PRINT("\"%.*s\")", TEXT(*text));
  else PRINT("null)");
}

bool shell_on_i2c_read(void *context, uint8_t bus, uint8_t address, uint8_t count) {
  return PRINT("i2c_read(%d, %d, %d)", bus, address, count) > 0;
}

bool shell_on_i2c_write(void *context, uint8_t bus, uint8_t address, const uint8_t *data, size_t count) {
  PRINT("i2c_write(%d, %d, ", bus, address);
  LIST(count, "%d", data[i]);
  return PRINT(")") > 0;
}

void shell_on_gpio_conf(void *context, uint8_t pin, shell_direction_t direction, shell_pull_t pull) {
  static const char *const pulls[] = {"none", "up", "down"};
  PRINT("gpio_conf(%d, \"%s\", \"%s\")", pin, direction == SHELL_DIRECTION_IN ? "in" : "out", pulls[pull]);
}

void shell_on_mode(void *context, shell_mode_t mode) {
  switch (mode) {
  case SHELL_MODE_FAST: PRINT("mode(\"fast\")"); break;
  case SHELL_MODE_SLOW: PRINT("mode(\"slow\")"); break;
  case SHELL_MODE_OFF: PRINT("mode(\"off\")"); break;
  }
}

void shell_on_scan(void *context, bool verbose, uint8_t count, uint32_t timeout) {
  PRINT("scan(%s, %d, %" PRIu32 ")", BOOL(verbose), count, timeout);
}

void shell_on_net_ip(void *context, const uint8_t address[4], uint8_t prefix) {
  PRINT("net_ip([%d, %d, %d, %d], %d)", ADDRESS(address), prefix);
}

void shell_on_net_mac(void *context, const uint8_t address[6]) {
  PRINT("net_mac([%d, %d, %d, %d, %d, %d])", ADDRESS(address), address[4], address[5]);
}

void shell_on_net_ping(void *context, const uint8_t host[4], uint32_t count) {
  PRINT("net_ping([%d, %d, %d, %d], %" PRIu32 ")", ADDRESS(host), count);
}

void shell_on_wifi_connect(void *context, lr_text ssid, lr_text password) {
  PRINT("wifi_connect(\"%.*s\", \"%.*s\")", TEXT(ssid), TEXT(password));
}

void shell_on_set(void *context, lr_text key, int32_t value) {
  PRINT("set(\"%.*s\", %" PRId32 ")", TEXT(key), value);
}

void shell_on_get(void *context, const lr_text *key) {
  PRINT("get(");
  print_last_text(context, key);
}

void shell_on_mem_dump(void *context, uint32_t address, uint32_t length) {
  PRINT("mem_dump(%" PRIu32 ", %" PRIu32 ")", address, length);
}

void shell_on_log_level(void *context, shell_level_t level, const lr_text *module) {
  static const char *const levels[] = {"err", "warn", "info", "debug"};
  PRINT("log_level(\"%s\", ", levels[level]);
  print_last_text(context, module);
}

void shell_on_i2c_scan(void *context, uint8_t bus) { PRINT("i2c_scan(%d)", bus); }
void shell_on_gpio_set(void *context, uint8_t pin, bool level) { PRINT("gpio_set(%d, %s)", pin, BOOL(level)); }
void shell_on_gpio_get(void *context, uint8_t pin) { PRINT("gpio_get(%d)", pin); }
void shell_on_trim(void *context, int8_t steps, bool verbose) { PRINT("trim(%d, %s)", steps, BOOL(verbose)); }
void shell_on_gain(void *context, float gain) { PRINT("gain(%g)", (double)gain); }
void shell_on_sleep(void *context, uint32_t time) { PRINT("sleep(%" PRIu32 ")", time); }
void shell_on_name(void *context, lr_text name) { PRINT("name(\"%.*s\")", TEXT(name)); }
void shell_on_wifi_disconnect(void *context) { PRINT("wifi_disconnect()"); }
void shell_on_echo(void *context, lr_text text) { PRINT("echo(\"%.*s\")", TEXT(text)); }
void shell_on_status(void *context) { PRINT("status()"); }
void shell_on_version(void *context) { PRINT("version()"); }
void shell_on_save(void *context) { PRINT("save()"); }
void shell_on_reboot(void *context, bool bootloader) { PRINT("reboot(%s)", BOOL(bootloader)); }
void shell_on_update(void *context) { PRINT("update()"); }
