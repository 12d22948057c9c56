' Turns a 28BYJ-48 a quarter of the way round, and half of that back.
Import smidge.drivers.stepper

motor = MakeStepper(8, 9, 10, 11)
StepperSpeed motor, 500
StepperStep motor, 512
StepperStep motor, -256
StepperRelease motor
Print "at step "; StepperPosition(motor)
