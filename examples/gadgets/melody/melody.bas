' Plays the opening of Beethoven's "Ode to Joy" on a buzzer.
Import smidge.drivers.melody

PlayMelody 8, "Joy:d=4,o=4,b=120:e,e,f,g,g,f,e,d,c,c,d,e,e.,8d,2d"
