@echo off
rem The command line of the installed app, on the Node that is inside Electron.
setlocal
set ELECTRON_RUN_AS_NODE=1
"%~dp0..\..\Partscope.exe" "%~dp0..\app.asar.unpacked\out\cli\main.js" %*
