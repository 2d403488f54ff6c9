/* Names the Rust target that matches this compiler's flags. `lr-compile` reads it from the object. */

#if defined(__ARM_PCS_VFP)
#define LR_EABI "-none-eabihf"
#else
#define LR_EABI "-none-eabi"
#endif

#if defined(__ARM_ARCH_PROFILE) && !defined(__ARM_BIG_ENDIAN)
#  if __ARM_ARCH_PROFILE != 'M'
#    define LR_TARGET ""
#  elif __ARM_ARCH == 6
#    define LR_TARGET "thumbv6m" LR_EABI
#  elif __ARM_ARCH == 7 && defined(__ARM_FEATURE_DSP)
#    define LR_TARGET "thumbv7em" LR_EABI
#  elif __ARM_ARCH == 7
#    define LR_TARGET "thumbv7m" LR_EABI
#  elif __ARM_ARCH_ISA_THUMB == 1
#    define LR_TARGET "thumbv8m.base" LR_EABI
#  else
#    define LR_TARGET "thumbv8m.main" LR_EABI
#  endif
#elif defined(__riscv) && !defined(__riscv_32e)
#  if __riscv_xlen != 32 || defined(__riscv_float_abi_double)
#    define LR_TARGET ""
#  elif defined(__riscv_mul) && defined(__riscv_compressed) && defined(__riscv_atomic) && defined(__riscv_float_abi_single)
#    define LR_TARGET "riscv32imafc-unknown-none-elf"
#  elif defined(__riscv_float_abi_single)
#    define LR_TARGET ""
#  elif defined(__riscv_mul) && defined(__riscv_compressed) && defined(__riscv_atomic)
#    define LR_TARGET "riscv32imac-unknown-none-elf"
#  elif defined(__riscv_mul) && defined(__riscv_compressed)
#    define LR_TARGET "riscv32imc-unknown-none-elf"
#  else
#    define LR_TARGET "riscv32i-unknown-none-elf"
#  endif
#else
#  define LR_TARGET ""
#endif

extern const char lr_rust_target[];
const char lr_rust_target[] = "lr-rust-target:" LR_TARGET;
