' Integers have 32 bits and wrap, whether the compiler or the VM does the sum.
Dim n(2)
n(0) = 2147483647
n(1) = 65536
Print 2147483647 + 1     ' expect: -2147483648
Print n(0) + 1           ' expect: -2147483648
Print -2 - n(0)          ' expect: 2147483647
Print 0xFFFFFFFF         ' expect: -1
Print n(1) * n(1)        ' expect: 0
Print n(0) * 3           ' expect: 2147483645
Print n(1) Shl 15        ' expect: -2147483648
Print n(1) Shl 16        ' expect: 0
Print -(n(0) + 1)        ' expect: -2147483648
Print (n(0) + 1) \ -1    ' expect: -2147483648
Print (n(0) + 1) Mod -1  ' expect: 0
Print n(1) \ 4 - 1 + 1   ' expect: 16384
