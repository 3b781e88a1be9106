@echo off
chcp 65001 >nul
title tcm-oai
if exist "%~dp0program\tcm-oai.exe" goto start
echo Unpack the zip first: right-click it, choose "Extract All", and open the new folder.
echo 请先解压：右键单击 zip 文件，选择“全部解压缩”，再打开解压后的文件夹。
pause
exit /b 2

:start
"%~dp0program\tcm-oai.exe" -C "%~dp0catalogue" desk %*
if errorlevel 1 pause
