; The Windows installer, for one user and without an administrator. installer.py defines its values.

; Debian's NSIS has a 64-bit stub, which spares Wine its 32-bit half. NSIS for Windows has none.
!if /FileExists "${NSISDIR}/Stubs/lzma-amd64-unicode"
    Target amd64-unicode
!else
    Target x86-unicode
!endif
Name "QTSP"
OutFile "${TARGET}"
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor ${COMPRESSOR}
BrandingText "QTSP ${VERSION}"

!define APP_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\QTSP"
!define CLASSES "Software\Classes"
!define OLDEST_BUILD 17763 ; Windows 10, version 1809, which Qt needs
!define SHCNE_ASSOCCHANGED 0x08000000

InstallDir "$LOCALAPPDATA\Programs\QTSP"
InstallDirRegKey HKCU "${APP_KEY}" InstallLocation

VIProductVersion "${FOUR_NUMBERS}"
VIAddVersionKey ProductName "QTSP"
VIAddVersionKey FileDescription "QTSP Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The authors of QTSP"

!include LogicLib.nsh
!include MUI2.nsh
!include x64.nsh
!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "$INSTDIR\qtsp.exe"
!define MUI_PAGE_CUSTOMFUNCTION_LEAVE RequireWritableFolder
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

; A type that is "ours" opens in QTSP unless another program has it. All are listed under Open with.
; A test holds this list to qtsp_gui/desktop/file_types.py.
!macro EachFileType action
    !insertmacro ${action} .qtsp QTSP.Project ours
    !insertmacro ${action} .tsp QTSP.Problem ours
    !insertmacro ${action} .atsp QTSP.Problem ours
    !insertmacro ${action} .vrp QTSP.Problem ours
    !insertmacro ${action} .scen QTSP.Problem ours
    !insertmacro ${action} .map QTSP.Problem shared
    !insertmacro ${action} .csv QTSP.Problem shared
    !insertmacro ${action} .tsv QTSP.Problem shared
    !insertmacro ${action} .xlsx QTSP.Problem shared
    !insertmacro ${action} .xlsm QTSP.Problem shared
    !insertmacro ${action} .xls QTSP.Problem shared
    !insertmacro ${action} .ods QTSP.Problem shared
    !insertmacro ${action} .gpx QTSP.Problem shared
    !insertmacro ${action} .geojson QTSP.Problem shared
    !insertmacro ${action} .kml QTSP.Problem shared
    !insertmacro ${action} .kmz QTSP.Problem shared
    !insertmacro ${action} .pbf QTSP.Problem shared
    !insertmacro ${action} .osm QTSP.Problem shared
!macroend

!macro AddFileType suffix class claim
    !if ${claim} == ours
        ReadRegStr $0 HKCU "${CLASSES}\${suffix}" ""
        ReadRegStr $1 HKLM "${CLASSES}\${suffix}" ""
        ${If} "$0$1" == ""
            WriteRegStr HKCU "${CLASSES}\${suffix}" "" ${class}
        ${EndIf}
    !endif
    WriteRegStr HKCU "${CLASSES}\${suffix}\OpenWithProgids" ${class} ""
!macroend

!macro RemoveFileType suffix class claim
    ReadRegStr $0 HKCU "${CLASSES}\${suffix}" ""
    ${If} $0 == ${class}
        DeleteRegValue HKCU "${CLASSES}\${suffix}" ""
    ${EndIf}
    DeleteRegValue HKCU "${CLASSES}\${suffix}\OpenWithProgids" ${class}
    DeleteRegKey /ifnosubkeys /ifnovalues HKCU "${CLASSES}\${suffix}\OpenWithProgids"
    DeleteRegKey /ifnosubkeys /ifnovalues HKCU "${CLASSES}\${suffix}"
!macroend

!macro AddClass class label
    WriteRegStr HKCU "${CLASSES}\${class}" "" "${label}"
    WriteRegStr HKCU "${CLASSES}\${class}\DefaultIcon" "" "$INSTDIR\qtsp.exe,0"
    WriteRegStr HKCU "${CLASSES}\${class}\shell\open\command" "" '"$INSTDIR\qtsp.exe" "%1"'
!macroend

; Windows does not let the file of a running program be written.
!macro WaitUntilClosed file
    ${DoWhile} ${FileExists} "${file}"
        ClearErrors
        FileOpen $0 "${file}" a
        ${IfNot} ${Errors}
            FileClose $0
            ${Break}
        ${EndIf}
        ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION \
            "QTSP is still running. Close it, and press Retry." /SD IDCANCEL IDCANCEL`
            Abort
        ${EndIf}
    ${Loop}
!macroend

Function .onInit
    ReadRegStr $0 HKLM "Software\Microsoft\Windows NT\CurrentVersion" CurrentBuildNumber
    ${If} $0 < ${OLDEST_BUILD}
    ${OrIfNot} ${RunningX64}
        MessageBox MB_ICONSTOP "QTSP needs 64-bit Windows 10, version 1809, or later." /SD IDOK
        Abort
    ${EndIf}
FunctionEnd

Function RequireWritableFolder
    CreateDirectory "$INSTDIR"
    ClearErrors
    GetTempFileName $0 "$INSTDIR"
    ${If} ${Errors}
        MessageBox MB_ICONEXCLAMATION "You cannot write to this folder. Choose one of your own, \
            such as $LOCALAPPDATA\Programs\QTSP." /SD IDOK
        Abort
    ${EndIf}
    Delete $0
FunctionEnd

Section
    Call RequireWritableFolder ; again, since a silent installation skips the pages

    ; An older copy is removed by its own uninstaller, which knows its files.
    ReadRegStr $2 HKCU "${APP_KEY}" InstallLocation
    ${If} $2 != ""
    ${AndIf} ${FileExists} "$2\uninstall.exe"
        !insertmacro WaitUntilClosed "$2\qtsp.exe"
        !insertmacro WaitUntilClosed "$2\qtsp-console.exe"
        ExecWait '"$2\uninstall.exe" /S _?=$2'
        Delete "$2\uninstall.exe"
        RMDir "$2"
    ${EndIf}

    SetOutPath "$INSTDIR"
    File /r "${PROGRAM_FILES}"
    WriteUninstaller "$INSTDIR\uninstall.exe"
    SetOutPath "$DOCUMENTS" ; where the shortcut starts, and so where the first file dialog opens
    CreateShortcut "$SMPROGRAMS\QTSP.lnk" "$INSTDIR\qtsp.exe"

    !insertmacro AddClass QTSP.Project "QTSP project"
    !insertmacro AddClass QTSP.Problem "Routing problem"
    !insertmacro EachFileType AddFileType
    System::Call "shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)"

    WriteRegStr HKCU "${APP_KEY}" DisplayName "QTSP"
    WriteRegStr HKCU "${APP_KEY}" DisplayVersion "${VERSION}"
    WriteRegStr HKCU "${APP_KEY}" DisplayIcon "$INSTDIR\qtsp.exe"
    WriteRegStr HKCU "${APP_KEY}" InstallLocation "$INSTDIR"
    WriteRegStr HKCU "${APP_KEY}" UninstallString '"$INSTDIR\uninstall.exe"'
    WriteRegStr HKCU "${APP_KEY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
    WriteRegDWORD HKCU "${APP_KEY}" EstimatedSize ${KILOBYTES}
    WriteRegDWORD HKCU "${APP_KEY}" NoModify 1
    WriteRegDWORD HKCU "${APP_KEY}" NoRepair 1
SectionEnd

Section Uninstall
    !insertmacro WaitUntilClosed "$INSTDIR\qtsp.exe"
    !insertmacro WaitUntilClosed "$INSTDIR\qtsp-console.exe"
    !include "${REMOVALS}"
    Delete "$INSTDIR\uninstall.exe"
    RMDir "$INSTDIR"
    Delete "$SMPROGRAMS\QTSP.lnk"

    !insertmacro EachFileType RemoveFileType
    DeleteRegKey HKCU "${CLASSES}\QTSP.Project"
    DeleteRegKey HKCU "${CLASSES}\QTSP.Problem"
    System::Call "shell32::SHChangeNotify(i ${SHCNE_ASSOCCHANGED}, i 0, p 0, p 0)"
    DeleteRegKey HKCU "${APP_KEY}"
SectionEnd
