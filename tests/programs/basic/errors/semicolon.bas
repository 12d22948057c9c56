SleepMs 300; ' error: leave out the `;`
