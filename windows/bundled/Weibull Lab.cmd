@echo off
rem No bracketed blocks here: a folder such as "weibull-lab (1)" would end one early.
setlocal DisableDelayedExpansion
title Weibull Lab
if not exist "%~dp0python\python.exe" goto packed
"%~dp0python\python.exe" "%~dp0python\start.py" %*
if "%errorlevel%"=="0" exit /b 0
echo.
echo Weibull Lab could not start, or has stopped. Any reason is shown above.
echo "Read me.txt", beside this launcher, says what to try.
goto wait

:packed
echo Weibull Lab cannot start from inside the zip, or away from its "python" folder.
echo Right-click the zip, choose "Extract All", and start Weibull Lab in the new folder.

:wait
echo.
pause
exit /b 1
