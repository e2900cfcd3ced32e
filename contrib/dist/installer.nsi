; The Windows installer. It writes only what is the user's own, and so needs no administrator.
; pack.py defines VERSION, and STAGE: a folder with files/ to install and delete.nsh to remove them.
; On its command line, /S asks nothing, /IFCMERGE adds ifcmerge, and a last /D=FOLDER chooses the folder.

Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
SetCompressor /SOLID lzma
SetDateSave off

!include FileFunc.nsh
!include LogicLib.nsh
!include MUI2.nsh
!include Sections.nsh

!define ENTRY "Software\Microsoft\Windows\CurrentVersion\Uninstall\git-ifc"

Name "git-ifc ${VERSION}"
BrandingText " "
OutFile "${STAGE}/git-ifc-setup.exe"
InstallDir "$LOCALAPPDATA\Programs\git-ifc"
InstallDirRegKey HKCU "${ENTRY}" InstallLocation

!define MUI_COMPONENTSPAGE_SMALLDESC
!insertmacro MUI_PAGE_COMPONENTS
!insertmacro MUI_PAGE_DIRECTORY
!insertmacro MUI_PAGE_INSTFILES
!define MUI_FINISHPAGE_TEXT "Open a new terminal. Then, in each clone of a repository with models, run:$\n$\n\
	git ifc install$\n$\nThat needs Git for Windows. $\"git ifc help$\" lists the commands."
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "First run $\"git ifc uninstall$\" wherever you ran $\"git ifc install$\", \
	or Git will go on calling a program that is gone."
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English

!define CURRENT_USER -2147483647
!define QUERY_AND_SET 3
!define NOT_FOUND 2
!define EXPANDING_STRING 2

; Adds $INSTDIR to the user's PATH, or removes it. NSIS's own strings would cut a long PATH short, so the value
; stays in a buffer of the system's: $3, as ";VALUE;". $0 is the key, $1 the value's type, $4 where $INSTDIR is.
!macro EditPath ACTION
	System::Call 'advapi32::RegCreateKeyExW(p ${CURRENT_USER}, w "Environment", i 0, p 0, i 0, \
		i ${QUERY_AND_SET}, p 0, *p 0 r0, p 0)'
	System::Call 'advapi32::RegQueryValueExW(p r0, w "Path", p 0, *i 0 r1, p 0, *i 0 r2) i .r9'
	IntOp $3 ${NSIS_MAX_STRLEN} * 4
	IntOp $3 $3 + $2
	System::Alloc $3
	Pop $3
	IntPtrOp $5 $3 + 2
	${If} $9 = ${NOT_FOUND}
		StrCpy $1 ${EXPANDING_STRING}
		StrCpy $9 0
	${ElseIf} $9 = 0
		System::Call 'advapi32::RegQueryValueExW(p r0, w "Path", p 0, p 0, p r5, *i r2) i .r9'
	${EndIf}
	System::Call '*$3(&i2 59)'
	System::Call 'kernel32::lstrlenW(p r5) i .r2'
	${If} $2 > 0
		System::Call 'kernel32::lstrcatW(p r3, w ";")'
	${EndIf}
	StrCpy $6 ";$INSTDIR;"
	System::Call 'shlwapi::StrStrIW(p r3, w r6) p .r4'

	!if ${ACTION} == add
		${If} $4 P= 0
			StrCpy $6 "$INSTDIR;"
			System::Call 'kernel32::lstrcatW(p r3, w r6)'
		${EndIf}
	!else
		${If} $4 P<> 0
			StrLen $6 ";$INSTDIR"
			IntOp $6 $6 * 2
			IntPtrOp $6 $4 + $6
			System::Call 'kernel32::lstrlenW(p r6) i .r2'
			IntOp $2 $2 + 1
			IntOp $2 $2 * 2
			System::Call 'kernel32::RtlMoveMemory(p r4, p r6, p r2)'
		${EndIf}
	!endif

	; The value's terminator takes the place of the last semicolon.
	System::Call 'kernel32::lstrlenW(p r5) i .r2'
	IntOp $2 $2 * 2
	IntPtrOp $6 $3 + $2
	System::Call '*$6(&i2 0)'
	${If} $9 = 0
	${AndIf} $2 = 0
		DeleteRegValue HKCU Environment Path
	${ElseIf} $9 = 0
		System::Call 'advapi32::RegSetValueExW(p r0, w "Path", i 0, i r1, p r5, i r2) i .r9'
	${EndIf}
	System::Free $3
	System::Call 'advapi32::RegCloseKey(p r0)'
	${If} $9 <> 0
		MessageBox MB_ICONEXCLAMATION "Windows would not let PATH be changed (error $9). \
			Please ${ACTION} $INSTDIR yourself." /SD IDOK
		SetErrorLevel 2
	${EndIf}
	SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Section "git-ifc" Program
	SectionIn RO
	SetOutPath $INSTDIR
	File /r "${STAGE}/files/*"
	Delete "$INSTDIR\ifcmerge.exe"
	WriteUninstaller "$INSTDIR\uninstall.exe"
	WriteRegStr HKCU "${ENTRY}" DisplayName git-ifc
	WriteRegStr HKCU "${ENTRY}" DisplayVersion ${VERSION}
	WriteRegStr HKCU "${ENTRY}" InstallLocation $INSTDIR
	WriteRegStr HKCU "${ENTRY}" UninstallString '"$INSTDIR\uninstall.exe"'
	WriteRegStr HKCU "${ENTRY}" QuietUninstallString '"$INSTDIR\uninstall.exe" /S'
	WriteRegDWORD HKCU "${ENTRY}" NoModify 1
	WriteRegDWORD HKCU "${ENTRY}" NoRepair 1
	!insertmacro EditPath add
SectionEnd

Section /o "ifcmerge, for Bonsai" Ifcmerge
	CopyFiles /SILENT "$INSTDIR\git-ifc.exe" "$INSTDIR\ifcmerge.exe"
SectionEnd

!insertmacro MUI_FUNCTION_DESCRIPTION_BEGIN
!insertmacro MUI_DESCRIPTION_TEXT ${Program} "The program and its manual. Its folder is added to your PATH."
!insertmacro MUI_DESCRIPTION_TEXT ${Ifcmerge} "The same program under the name that Bonsai runs to merge models."
!insertmacro MUI_FUNCTION_DESCRIPTION_END

; An upgrade keeps ifcmerge if it is there.
Function .onInit
	${GetParameters} $0
	ClearErrors
	${GetOptions} $0 /IFCMERGE $1
	${IfNot} ${Errors}
	${OrIf} ${FileExists} "$INSTDIR\ifcmerge.exe"
		!insertmacro SelectSection ${Ifcmerge}
	${EndIf}
FunctionEnd

Section Uninstall
	!insertmacro EditPath remove
	!include "${STAGE}/delete.nsh"
	Delete "$INSTDIR\ifcmerge.exe"
	Delete "$INSTDIR\uninstall.exe"
	RMDir "$INSTDIR\docs"
	RMDir "$INSTDIR\licenses"
	RMDir $INSTDIR
	DeleteRegKey HKCU "${ENTRY}"
SectionEnd
