# From the PVH entry point, in 32-bit mode with the start info in ebx, to `main` in long mode.

.pushsection .note.pvh, "a", @note
.balign 4
    .long 4, 8, 18                  # XEN_ELFNOTE_PHYS32_ENTRY
    .asciz "Xen"
    .quad start32
.popsection

.pushsection .text.boot, "ax"
.code32
.global start32
start32:
    cld
    mov edi, offset bss_start
    mov ecx, offset bss_end
    sub ecx, edi
    xor eax, eax
    rep stosb
    mov dword ptr [{start_info}], ebx

    # Map the first 4 GiB to themselves, in pages of 2 MiB.
    mov dword ptr [level4], offset level3 + 3
    xor ecx, ecx
2:  mov eax, ecx
    shl eax, 12
    add eax, offset level2 + 3
    mov [level3 + 8 * ecx], eax
    inc ecx
    cmp ecx, 4
    jb 2b
    xor ecx, ecx
3:  mov eax, ecx
    shl eax, 21
    or eax, 0x83
    mov [level2 + 8 * ecx], eax
    inc ecx
    cmp ecx, 2048
    jb 3b

    # Interrupt gates: vector 32 is the timer, 36 the UART, and 39 is spurious.
.macro gate vector, handler
    mov eax, offset \handler
    mov [idt + 16 * \vector], ax
    mov dword ptr [idt + 16 * \vector + 2], 0x8e000008
    shr eax, 16
    mov [idt + 16 * \vector + 6], ax
.endm
    gate 32, tick
    gate 36, wake
    gate 39, wake

    mov eax, offset level4
    mov cr3, eax
    mov eax, 0x20                   # physical address extension
    mov cr4, eax
    mov ecx, 0xc0000080             # EFER
    rdmsr
    or eax, 0x100                   # long mode
    wrmsr
    mov eax, 0x80000011             # paging and protection
    mov cr0, eax
    lgdt [gdt_pointer]
    mov esp, offset stack_top
    push 8
    mov eax, offset start64
    push eax
    retf

.code64
start64:
    xor eax, eax
    mov ss, eax
    mov esp, offset stack_top
    lidt [rip + idt_pointer]
    call main

tick:
    inc dword ptr [rip + {ticks}]
wake:
    iretq
.popsection

.pushsection .data.boot, "aw"
.balign 8
gdt:
    .quad 0, 0x00af9b000000ffff
gdt_pointer:
    .word 15
    .quad gdt
idt_pointer:
    .word 40 * 16 - 1
    .quad idt
.popsection

.pushsection .bss.boot, "aw", @nobits
.balign 4096
level4: .skip 4096
level3: .skip 4096
level2: .skip 4 * 4096
idt:    .skip 40 * 16
        .skip 64 * 1024
stack_top:
.popsection
