@echo off
rem Runs the Eigenbridge command line on Windows.
setlocal DisableDelayedExpansion

set "eigenbridge_program=java"
if defined JAVA_HOME set "eigenbridge_program=%JAVA_HOME%\bin\java.exe"
if defined EIGENBRIDGE_JAVA set "eigenbridge_program=%EIGENBRIDGE_JAVA%"
if defined EIGENBRIDGE_JAVA if exist "%EIGENBRIDGE_JAVA%\bin\java.exe" set "eigenbridge_program=%EIGENBRIDGE_JAVA%\bin\java.exe"

if not exist "%~dp0server\eigenbridge-server.jar" goto no_server
rem This loads the main class without running it, which a Java older than 17 cannot do.
"%eigenbridge_program%" --dry-run -jar "%~dp0server\eigenbridge-server.jar" >nul 2>&1
if not "%errorlevel%"=="0" goto no_java

"%eigenbridge_program%" "@%~dp0server\jvm.options" -jar "%~dp0server\eigenbridge-server.jar" %*
exit /b %errorlevel%

:no_server
>&2 echo eigenbridge: there is no server in "%~dp0": unpack the whole archive.
exit /b 3

:no_java
>&2 echo eigenbridge: "%eigenbridge_program%" is not Java 17 or newer: install one, or set EIGENBRIDGE_JAVA to its java program.
exit /b 3
