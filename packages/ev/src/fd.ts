export * from '@node-libev/ev-native/fd'
