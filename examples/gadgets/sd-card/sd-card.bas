' Adds three readings to a file on an SD card, and shows what the card then holds. For a Mega.
Import smidge.drivers.sd-card

MountSdCard 53

file = OpenAppendFile("log.csv")
For count = 1 To 3
  WriteString Str$(count) + "," + Str$(AnalogRead(0)), file
  Newline file
  FlushOutputPort file   ' From here on, a power cut cannot lose the line.
  SleepMs 1000
Next
ClosePort file

names = SdCardFiles()
For i = 0 To Len(names) - 1
  Print names(i)
Next

file = OpenInputFile("log.csv")
Do
  text = ReadLine(file)
  If IsEofObject(text) Then Exit Do
  Print text
Loop
ClosePort file
