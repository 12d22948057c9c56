Read x   ' error: there is no `Data`
