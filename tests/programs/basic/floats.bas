' A float prints its exact value to six decimals, with ties going to the even digit.
Print 0.1                ' expect: 0.100000
Print -3.25              ' expect: -3.250000
Print 100.1              ' expect: 100.099998
Print 0.9999999          ' expect: 1.000000
Print 999999.97          ' expect: 1000000.000000
Print 0.0078125          ' expect: 0.007812
Print 0.0234375          ' expect: 0.023438
Print 6e-7; " "; 1e-40   ' expect: 0.000001 0.000000
Print 1e20               ' expect: 100000002004087734272.000000
Print 3.4028235e38       ' expect: 340282346638528859811704183484516925440.000000
Print -0.0               ' expect: -0.000000
huge = 1e30 * 1e30
Print huge; " "; -huge; " "; huge - huge   ' expect: inf -inf nan
