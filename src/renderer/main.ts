import { createPinia } from 'pinia'
import { createApp } from 'vue'
import './styles/base.css'
import AppWindow from './window/AppWindow.vue'

createApp(AppWindow).use(createPinia()).mount('#app')
